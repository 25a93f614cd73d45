using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace CcsrSim.Coding;

/// <summary>A sparse parity-check matrix, as the sorted columns of each row, with the columns that are never sent.</summary>
internal sealed class ParityCheckMatrix
{
    public const int MaxColumns = 1 << 17;
    public const int MaxOnes = 1 << 21;

    public ParityCheckMatrix(int columns, IEnumerable<IEnumerable<int>> rows, IEnumerable<int>? punctured = null)
    {
        Columns = columns;
        Rows = [.. rows.Select(row => row.Order().ToArray()).Where(row => row.Length > 0)];
        Punctured = [.. (punctured ?? []).Order()];
        Ones = Rows.Sum(row => row.Length);
        ColumnDegrees = new int[columns];
        foreach (int[] row in Rows)
        {
            foreach (int column in row)
                ColumnDegrees[column]++;
        }
        CirculantSize = Enumerable.Range(1, Math.Max(Rows.Length, 1)).Last(IsQuasiCyclic);
        int[] content = [columns, .. Rows.SelectMany(row => row.Append(-1)), .. Punctured];
        Fingerprint = Convert.ToHexStringLower(XxHash128.Hash(MemoryMarshal.AsBytes(content.AsSpan())));
    }

    public int Columns { get; }

    public int[][] Rows { get; }

    public int[] Punctured { get; }

    public int Ones { get; }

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
        new(
            shifts[0].Length * z,
            from blockRow in shifts
            let blocks = blockRow.Index().Where(block => block.Item >= 0).ToArray()
            from i in Enumerable.Range(0, z)
            select blocks.Select(block => block.Index * z + (i + block.Item) % z),
            puncturedBlocks?.SelectMany(block => Enumerable.Range(block * z, z))
        );

    /// <summary>The rows that each column takes part in.</summary>
    public List<int>[] RowsByColumn()
    {
        List<int>[] rowsOf = [.. Enumerable.Range(0, Columns).Select(_ => new List<int>())];
        for (int row = 0; row < Rows.Length; row++)
        {
            foreach (int column in Rows[row])
                rowsOf[column].Add(row);
        }
        return rowsOf;
    }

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
