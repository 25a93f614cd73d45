using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Chunk = System.Runtime.Intrinsics.Vector256<ulong>;

namespace CcsrSim.Coding.Encoding;

/// <summary>
/// Solves the rows that back-substitution leaves over, by Gauss-Jordan elimination over GF(2). It picks one more parity column
/// for each independent leftover row, as far to the right as possible.
/// </summary>
/// <remarks>
/// An equation is a sum of leftover rows, with the solved columns substituted away. The system is stored by columns, each as
/// the set of the equations that hold it. Only a window of columns is eliminated, as the pivots are nearly all at the right;
/// the other columns follow again from the sparse matrix.
/// </remarks>
internal sealed class GapSystem
{
    private const int ChunkBits = 256,
        PivotsInTable = 8,
        Tables = 4;
    private readonly ParityCheckMatrix matrix;
    private readonly Triangulation order;
    private readonly int gap,
        chunks;

    /// <summary>A set of equations for each column, and then for each leftover row.</summary>
    private readonly Chunk[] sets;

    /// <summary>The equations that have no pivot yet.</summary>
    private readonly Chunk[] open;
    private readonly List<int> pivotEquations = [];

    public GapSystem(ParityCheckMatrix matrix, Triangulation order)
    {
        (this.matrix, this.order, gap) = (matrix, order, order.LeftoverRows.Count);
        chunks = (gap + ChunkBits - 1) / ChunkBits;
        sets = new Chunk[(matrix.Columns + gap) * chunks];
        open = new Chunk[chunks];
        for (int leftover = 0; leftover < gap; leftover++)
        {
            Flip(Set(matrix.Columns + leftover), leftover);
            Flip(open, leftover);
        }
        for (int next = matrix.Columns - 1; next >= 0 && Columns.Count < gap;)
        {
            Substitute();
            List<int> window = [];
            for (; next >= 0 && window.Count < gap + ChunkBits; next--)
            {
                if (FirstOpen(Set(next)) >= 0)
                    window.Add(next);
            }
            Eliminate([.. window, .. Enumerable.Range(matrix.Columns, gap)], window.Count);
        }
    }

    /// <summary>The parity columns that were picked.</summary>
    public List<int> Columns { get; } = [];

    /// <summary>
    /// Gives the bits of <see cref="Columns"/> from the leftover rows' syndromes, taken while those bits are zero.
    /// </summary>
    [MethodImpl(Kernel)]
    public DenseProduct Inverse()
    {
        var inverse = new DenseProduct(Columns.Count, gap);
        for (int leftover = 0; leftover < gap; leftover++)
        {
            Span<Chunk> equations = Set(matrix.Columns + leftover);
            for (int pivot = 0; pivot < pivotEquations.Count; pivot++)
                inverse.Add(pivot, leftover, Bit(equations, pivotEquations[pivot]));
        }
        return inverse;
    }

    /// <summary>Works out every column from the leftover rows that each equation sums.</summary>
    [MethodImpl(Kernel)]
    private void Substitute()
    {
        Array.Clear(sets, 0, matrix.Columns * chunks);
        for (int leftover = 0; leftover < gap; leftover++)
            AddRow(order.LeftoverRows[leftover], Set(matrix.Columns + leftover));
        Span<Chunk> equations = new Chunk[chunks];
        for (int step = order.Steps.Count - 1; step >= 0; step--)
        {
            Set(order.Steps[step].Column).CopyTo(equations);
            if (Words(equations).ContainsAnyExcept(0UL))
                AddRow(order.Steps[step].Row, equations);
        }
    }

    [MethodImpl(Inline)]
    private void AddRow(int row, Span<Chunk> toEquations)
    {
        foreach (int column in matrix.Rows[row])
            Xor(Set(column), toEquations);
    }

    /// <summary>
    /// The method of four Russians: the row operations of eight pivots are gathered in a table, which each later column
    /// then looks up by its bits in the eight pivot equations. It takes several tables in turn while it is in the cache.
    /// </summary>
    /// <param name="candidates">How many of the <paramref name="columns"/>, from the first, may become pivots.</param>
    [MethodImpl(Kernel)]
    private void Eliminate(int[] columns, int candidates)
    {
        Span<Chunk> tables = new Chunk[Tables * chunks << PivotsInTable];
        for (int next = 0; next < candidates && Columns.Count < gap;)
        {
            int first = Columns.Count;
            for (; next < candidates && Columns.Count < first + Tables * PivotsInTable; next++)
            {
                Span<Chunk> column = Set(columns[next]);
                Apply(tables, first, column);
                if (FirstOpen(column) is not (>= 0 and int equation))
                    continue;
                Flip(open, equation);
                Flip(column, equation);
                (int table, int pivots) = Math.DivRem(Columns.Count - first, PivotsInTable);
                Extend(tables[(table * chunks << PivotsInTable)..], 1 << pivots, equation, column);
                Columns.Add(columns[next]);
                pivotEquations.Add(equation);
            }
            foreach (int column in columns.AsSpan(next))
                Apply(tables, first, Set(column));
        }
    }

    /// <summary>
    /// Doubles the table by one more operation: adding <paramref name="equation"/> to the <paramref name="others"/>.
    /// </summary>
    [MethodImpl(Kernel)]
    private void Extend(Span<Chunk> table, int entries, int equation, Span<Chunk> others)
    {
        for (int entry = 0; entry < entries; entry++)
        {
            Span<Chunk> without = table.Slice(entry * chunks, chunks),
                with = table.Slice((entries + entry) * chunks, chunks);
            if (Bit(without, equation) != 0)
                Xor(without, others);
            without.CopyTo(with);
            Xor(with, others);
        }
    }

    [MethodImpl(Inline)]
    private void Apply(Span<Chunk> tables, int firstPivot, Span<Chunk> column)
    {
        ReadOnlySpan<int> equations = CollectionsMarshal.AsSpan(pivotEquations)[firstPivot..];
        for (int table = 0; table * PivotsInTable < equations.Length; table++)
        {
            int entry = 0;
            for (int i = Math.Min(equations.Length, (table + 1) * PivotsInTable) - 1; i >= table * PivotsInTable; i--)
                entry = 2 * entry + Bit(column, equations[i]);
            if (entry != 0)
                Xor(column, tables.Slice(((table << PivotsInTable) + entry) * chunks, chunks));
        }
    }

    [MethodImpl(Kernel)]
    private int FirstOpen(Span<Chunk> set)
    {
        Span<ulong> words = Words(set),
            wanted = Words(open);
        for (int i = 0; i < words.Length; i++)
        {
            if ((words[i] & wanted[i]) is not 0 and ulong both)
                return 64 * i + BitOperations.TrailingZeroCount(both);
        }
        return -1;
    }

    [MethodImpl(Inline)]
    private Span<Chunk> Set(int index) => sets.AsSpan(index * chunks, chunks);

    [MethodImpl(Inline)]
    private static void Xor(Span<Chunk> set, Span<Chunk> other) =>
        TensorPrimitives.Xor<ulong>(Words(set), Words(other), Words(set));

    [MethodImpl(Inline)]
    private static int Bit(Span<Chunk> set, int equation) => (int)(Words(set)[equation >> 6] >> equation) & 1;

    private static void Flip(Span<Chunk> set, int equation) => Words(set)[equation >> 6] ^= 1UL << equation;

    [MethodImpl(Inline)]
    private static Span<ulong> Words(Span<Chunk> set) => MemoryMarshal.Cast<Chunk, ulong>(set);
}
