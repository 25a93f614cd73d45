using System.Runtime.Intrinsics;
using CcsrSim.Input;

namespace CcsrSim.Coding.Encoding;

/// <summary>
/// A systematic encoder for any parity-check matrix, on 256 frames at a time. It back-substitutes once to find the few gap
/// bits, and again for the rest, so its time is linear in the ones of the matrix, plus the square of the gap.
/// </summary>
internal sealed class SlicedEncoder
{
    public const int MaxGap = 8192;
    private readonly XorProgram program;

    public SlicedEncoder(ParityCheckMatrix matrix, string name)
    {
        (Triangulation order, List<(int Column, int[] Leftovers)> gap) = Plan(matrix, matrix.Rows.Length, name);
        int rank = order.Steps.Count + gap.Count;
        if (rank < matrix.Rows.Length)
            (order, gap) = Plan(matrix, rank, name);

        HashSet<int> gapColumns = [.. gap.Select(bit => bit.Column)];
        HashSet<int> parity = [.. gapColumns, .. order.Steps.Select(step => step.Column)];
        InformationColumns = [.. Enumerable.Range(0, matrix.Columns).Where(column => !parity.Contains(column))];
        Registers = matrix.Columns + order.LeftoverRows.Count;

        var substitution = order
            .Steps.Select(step => (step.Column, matrix.Rows[step.Row].Where(column => column != step.Column)))
            .ToList();
        var findGapBits = substitution
            .Concat(order.LeftoverRows.Select((row, leftover) => (matrix.Columns + leftover, matrix.Rows[row].AsEnumerable())))
            .Select(step => (step.Item1, step.Item2.Where(column => !gapColumns.Contains(column))))
            .Concat(gap.Select(bit => (bit.Column, bit.Leftovers.Select(leftover => matrix.Columns + leftover))));
        program = new(gap.Count == 0 ? substitution : findGapBits.Concat(substitution));
    }

    public int[] InformationColumns { get; }

    /// <summary>The registers that <see cref="Encode"/> needs: one for each column, then scratch.</summary>
    public int Registers { get; }

    /// <summary>Fills in the parity columns from the information columns. Bit f of each register belongs to frame f.</summary>
    public void Encode(Span<Vector256<ulong>> registers) => program.Run(registers);

    /// <summary>
    /// Tries to take the last <paramref name="parityBits"/> columns as parity, and reaches further left only if it must.
    /// </summary>
    private static (Triangulation, List<(int, int[])>) Plan(ParityCheckMatrix matrix, int parityBits, string name)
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
        return (order, GapSystem.Solve(matrix, order));
    }
}
