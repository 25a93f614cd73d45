using System.Numerics.Tensors;

namespace CcsrSim.Coding.Encoding;

/// <summary>Solves the rows that back-substitution leaves over, by Gauss-Jordan elimination over GF(2).</summary>
internal static class GapSystem
{
    /// <summary>
    /// Picks one more parity column for each independent leftover row, as far to the right as possible. Its bit is the XOR of
    /// the syndromes of <c>Leftovers</c> (indices into the leftover rows), taken while all such columns are zero.
    /// </summary>
    public static List<(int Column, int[] Leftovers)> Solve(ParityCheckMatrix matrix, Triangulation triangulation)
    {
        int gap = triangulation.LeftoverRows.Count;
        ulong[][] equations = WithoutSolvedColumns(matrix, triangulation);
        List<int> pivots = [];
        for (int column = matrix.Columns - 1; column >= 0 && pivots.Count < gap; column--)
        {
            int rank = pivots.Count;
            int found = Array.FindIndex(equations, rank, equation => Has(equation, column));
            if (found < 0)
                continue;
            (equations[rank], equations[found]) = (equations[found], equations[rank]);
            for (int other = 0; other < gap; other++)
            {
                if (other != rank && Has(equations[other], column))
                    TensorPrimitives.Xor<ulong>(equations[other], equations[rank], equations[other]);
            }
            pivots.Add(column);
        }
        return
        [
            .. pivots.Select(
                (column, rank) =>
                    (
                        column,
                        Enumerable.Range(0, gap).Where(leftover => Has(equations[rank], matrix.Columns + leftover)).ToArray()
                    )
            ),
        ];
    }

    /// <summary>
    /// Each leftover row with the solved columns substituted away, as a bit row. An identity matrix follows the columns, to
    /// record which rows the elimination adds up.
    /// </summary>
    private static ulong[][] WithoutSolvedColumns(ParityCheckMatrix matrix, Triangulation triangulation)
    {
        int gap = triangulation.LeftoverRows.Count;
        List<ulong[]> equations = [];
        foreach (int[] rows in triangulation.LeftoverRows.Chunk(64))
        {
            ulong[] slices = new ulong[matrix.Columns + gap];
            for (int i = 0; i < rows.Length; i++)
            {
                AddRow(slices, rows[i], 1UL << i);
                slices[matrix.Columns + equations.Count + i] = 1UL << i;
            }
            foreach ((int row, int column) in Enumerable.Reverse(triangulation.Steps))
                AddRow(slices, row, slices[column]);
            for (int i = 0; i < rows.Length; i++)
            {
                ulong[] equation = new ulong[(slices.Length + 63) / 64];
                for (int column = 0; column < slices.Length; column++)
                    equation[column >> 6] |= (slices[column] >> i & 1) << column;
                equations.Add(equation);
            }
        }
        return [.. equations];

        void AddRow(ulong[] slices, int row, ulong toEquations)
        {
            foreach (int column in matrix.Rows[row])
                slices[column] ^= toEquations;
        }
    }

    private static bool Has(ulong[] equation, int column) => (equation[column >> 6] >> column & 1) != 0;
}
