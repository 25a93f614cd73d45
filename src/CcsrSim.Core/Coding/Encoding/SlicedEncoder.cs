using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CcsrSim.Input;

namespace CcsrSim.Coding.Encoding;

/// <summary>
/// A systematic encoder for any parity-check matrix, on 256 frames at a time. It back-substitutes once to find the few gap
/// bits, and again for the rest, so its time is linear in the ones of the matrix, plus the square of the gap.
/// </summary>
internal sealed class SlicedEncoder
{
    public const int MaxGap = 16384;
    private readonly XorProgram findSyndromes = new(),
        findParity = new();
    private readonly DenseProduct? denseInverse;
    private readonly int firstSyndrome,
        firstGapBit;

    public SlicedEncoder(ParityCheckMatrix matrix, string name)
    {
        (Triangulation order, GapSystem gap) = Plan(matrix, matrix.Rows.Length, name);
        int rank = order.Steps.Count + gap.Columns.Count;
        if (rank < matrix.Rows.Length)
            (order, gap) = Plan(matrix, rank, name);

        bool[] isParity = new bool[matrix.Columns];
        gap.Columns.ForEach(column => isParity[column] = true);
        if (gap.Columns.Count > 0)
            AddSyndromes(matrix, order, isGapBit: isParity);
        order.Steps.ForEach(step => isParity[step.Column] = true);
        InformationColumns = [.. Enumerable.Range(0, matrix.Columns).Where(column => !isParity[column])];

        firstSyndrome = matrix.Columns;
        firstGapBit = firstSyndrome + order.LeftoverRows.Count;
        DenseProduct inverse = gap.Inverse();
        denseInverse = inverse.IsSparse ? null : inverse;
        Registers = firstGapBit + (denseInverse is null ? 0 : gap.Columns.Count);
        foreach ((int bit, int column) in gap.Columns.Index())
        {
            List<int> sources = denseInverse is null
                ? inverse.Sources(bit).ConvertAll(leftover => firstSyndrome + leftover)
                : [firstGapBit + bit];
            findParity.Add(column, CollectionsMarshal.AsSpan(sources));
        }
        foreach ((int row, int column) in order.Steps)
            findParity.Add(column, matrix.Rows[row]);
    }

    public int[] InformationColumns { get; }

    /// <summary>The registers that <see cref="Encode"/> needs: one for each column, then scratch.</summary>
    public int Registers { get; }

    /// <summary>Fills in the parity columns from the information columns. Bit f of each register belongs to frame f.</summary>
    public void Encode(Span<Vector256<ulong>> registers)
    {
        findSyndromes.Run(registers);
        denseInverse?.Multiply(registers[firstSyndrome..firstGapBit], registers[firstGapBit..Registers]);
        findParity.Run(registers);
    }

    /// <summary>
    /// Tries to take the last <paramref name="parityBits"/> columns as parity, and reaches further left only if it must.
    /// </summary>
    private static (Triangulation, GapSystem) Plan(ParityCheckMatrix matrix, int parityBits, string name)
    {
        var order = new Triangulation(matrix, matrix.Columns - parityBits);
        if (order.LeftoverRows.Count > MaxGap)
        {
            throw new InvalidInputException(
                name,
                $"{order.LeftoverRows.Count} rows cannot be solved by back-substitution, and the limit "
                    + $"is {MaxGap}; put the parity columns last, in near-triangular form"
            );
        }
        return (order, new(matrix, order));
    }

    /// <summary>The first pass takes the gap bits as zero, and only the steps that the leftover rows depend on.</summary>
    private void AddSyndromes(ParityCheckMatrix matrix, Triangulation order, bool[] isGapBit)
    {
        bool[] isNeeded = new bool[matrix.Columns];
        Stack<(int Row, int Target)> steps = [];
        foreach ((int leftover, int row) in order.LeftoverRows.Index())
            Need(row, matrix.Columns + leftover);
        foreach ((int row, int column) in Enumerable.Reverse(order.Steps).Where(step => isNeeded[step.Column]))
            Need(row, column);
        foreach ((int row, int target) in steps)
            findSyndromes.Add(target, Array.FindAll(matrix.Rows[row], column => !isGapBit[column]));

        void Need(int row, int target)
        {
            steps.Push((row, target));
            foreach (int column in matrix.Rows[row])
                isNeeded[column] = true;
        }
    }
}
