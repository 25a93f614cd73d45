using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace CcsrSim.Coding;

/// <summary>A sparse parity-check matrix, as the sorted columns of each row, with the columns that are never sent.</summary>
internal sealed class ParityCheckMatrix
{
    public const int MaxColumns = 1 << 17;
    public const int MaxOnes = 1 << 21;

    /// <summary>The rows of each column in turn; those of column c start at <c>columnStarts[c]</c>.</summary>
    private readonly int[] rowsByColumn,
        columnStarts;

    public ParityCheckMatrix(int columns, IEnumerable<IEnumerable<int>> rows, IEnumerable<int>? punctured = null)
    {
        Columns = columns;
        Rows = [.. rows.Select(Sorted).Where(row => row.Length > 0)];
        Punctured = Sorted(punctured ?? []);
        ColumnDegrees = new int[columns];
        (columnStarts, rowsByColumn) = IndexColumns();
        CirculantSize = Enumerable.Range(1, Math.Max(Rows.Length, 1)).Last(IsQuasiCyclic);
        Fingerprint = HashContent();
    }

    public int Columns { get; }

    public int[][] Rows { get; }

    public int[] Punctured { get; }

    public int Ones => rowsByColumn.Length;

    /// <summary>The number of checks that each column is in.</summary>
    public int[] ColumnDegrees { get; }

    /// <summary>The largest Z for which the matrix consists of Z×Z circulants; 1 if it has no such structure.</summary>
    public int CirculantSize { get; }

    /// <summary>Identifies the content, whatever file it came from.</summary>
    public string Fingerprint { get; }

    /// <summary>
    /// Expands a prototype: -1 is a zero block, and row i of a block with shift s has its one in column (i + s) mod Z.
    /// </summary>
    public static ParityCheckMatrix FromPrototype(IReadOnlyList<int[]> shifts, int z, IEnumerable<int>? puncturedBlocks = null) =>
        FromCirculants(
            shifts[0].Length,
            shifts.Select(blockRow => blockRow.Index().Where(block => block.Item >= 0).ToArray()),
            z,
            puncturedBlocks
        );

    /// <summary>Expands rows of blocks, each given by its circulants. Those of one block must differ in their shifts.</summary>
    public static ParityCheckMatrix FromCirculants(
        int blockColumns,
        IEnumerable<(int Block, int Shift)[]> blockRows,
        int z,
        IEnumerable<int>? puncturedBlocks = null
    ) =>
        new(
            blockColumns * z,
            blockRows.SelectMany(circulants => Enumerable.Range(0, z).Select(row => Expand(circulants, row, z))),
            puncturedBlocks?.SelectMany(block => Enumerable.Range(block * z, z))
        );

    /// <summary>The rows that a column takes part in, in ascending order.</summary>
    [MethodImpl(Inline)]
    public ReadOnlySpan<int> RowsOf(int column) => rowsByColumn.AsSpan(columnStarts[column], ColumnDegrees[column]);

    [MethodImpl(Kernel)]
    private static int[] Expand((int Block, int Shift)[] circulants, int row, int z)
    {
        int[] columns = new int[circulants.Length];
        for (int i = 0; i < columns.Length; i++)
            columns[i] = circulants[i].Block * z + (row + circulants[i].Shift) % z;
        return columns;
    }

    private static int[] Sorted(IEnumerable<int> columns)
    {
        int[] sorted = [.. columns];
        Array.Sort(sorted);
        return sorted;
    }

    [MethodImpl(Kernel)]
    private (int[] Starts, int[] Rows) IndexColumns()
    {
        foreach (int[] row in Rows)
        {
            foreach (int column in row)
                ColumnDegrees[column]++;
        }
        // Each column is filled from its end, which leaves its index at its start.
        int[] starts = new int[Columns];
        int ones = 0;
        for (int column = 0; column < Columns; column++)
            starts[column] = ones += ColumnDegrees[column];
        int[] rows = new int[ones];
        for (int row = Rows.Length - 1; row >= 0; row--)
        {
            foreach (int column in Rows[row])
                rows[--starts[column]] = row;
        }
        return (starts, rows);
    }

    private string HashContent()
    {
        List<int> content = new(1 + Ones + Rows.Length + Punctured.Length) { Columns };
        foreach (int[] row in Rows)
        {
            content.AddRange(row.AsSpan());
            content.Add(-1);
        }
        content.AddRange(Punctured.AsSpan());
        return Convert.ToHexStringLower(XxHash128.Hash(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(content))));
    }

    [MethodImpl(Kernel)]
    private bool IsQuasiCyclic(int z)
    {
        if (Rows.Length % z != 0 || Columns % z != 0)
            return false;
        for (int row = 0; row < Rows.Length; row++)
        {
            int shift = row % z;
            if (shift == 0)
                continue;
            int[] first = Rows[row - shift];
            if (first.Length != Rows[row].Length)
                return false;
            foreach (int column in first)
            {
                if (Array.BinarySearch(Rows[row], column - column % z + (column + shift) % z) < 0)
                    return false;
            }
        }
        return true;
    }
}
