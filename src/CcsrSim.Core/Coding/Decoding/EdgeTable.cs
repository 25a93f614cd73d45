using System.Runtime.InteropServices;

namespace CcsrSim.Coding.Decoding;

/// <summary>The matrix in the order in which the kernels walk it, with a frame in each element.</summary>
internal sealed class EdgeTable
{
    /// <summary>The edges that a kernel reads beyond the last row.</summary>
    public const int Overrun = 64;

    /// <param name="limitOf">The limit of the edges of a column that is in so many checks.</param>
    public EdgeTable(
        ParityCheckMatrix matrix,
        int[] columnAt,
        int vectorBytes,
        DecoderSettings settings,
        Func<int, int> limitOf,
        Func<int, int> layerOf
    )
    {
        int[] positionOf = PositionsOf(columnAt, matrix.Columns),
            lastRowOf = new int[matrix.Columns],
            limitByDegree = [.. Enumerable.Range(0, matrix.ColumnDegrees.Max() + 1).Select(limitOf)];
        int Limit(int column) => limitByDegree[matrix.ColumnDegrees[column]];
        bool isMinSum = settings.Algorithm != DecoderAlgorithm.SumProduct,
            unrolls = settings.Precision != DecoderPrecision.SaturatingEightBit && matrix.CirculantSize > 1;

        Offsets = new uint[matrix.Ones + Overrun + matrix.Rows.Max(row => row.Length)];
        List<RowRun> runs = [];
        List<int> allLimits = [];
        for (int row = 0, edge = 0; row < matrix.Rows.Length; row++)
        {
            int[] columns = [.. matrix.Rows[row].OrderBy(Limit)],
                limits = Array.ConvertAll(columns, Limit);
            bool continues =
                row > 0
                && layerOf(row) == runs[^1].Layer
                && limits.AsSpan().SequenceEqual(CollectionsMarshal.AsSpan(allLimits)[runs[^1].FirstLimit..]);
            int overlapped =
                !continues ? 0
                : !isMinSum ? Math.Min(runs[^1].Count, RowRun.MostOverlapped - 1)
                : runs[^1].IsUnrolled || columns.Length > RowRun.ShortDegree ? 1
                : 0;
            foreach (int column in columns)
            {
                Offsets[edge++] = (uint)(positionOf[column] * vectorBytes);
                continues &= lastRowOf[column] <= row - overlapped;
                lastRowOf[column] = row + 1;
            }
            if (continues)
            {
                runs[^1] = runs[^1] with { Count = runs[^1].Count + 1 };
                continue;
            }
            runs.Add(
                new(limits.Length, 1, edge - limits.Length, allLimits.Count, layerOf(row))
                {
                    IsUnrolled = unrolls && limits.Length is 7 or 8,
                    HasTwoLimits = AreTwo(limits),
                }
            );
            allLimits.AddRange(limits);
        }
        Runs = [.. runs];
        Limits = [.. allLimits];
    }

    /// <summary>For each edge, the byte offset of its column in the posteriors.</summary>
    public uint[] Offsets { get; }

    public RowRun[] Runs { get; }

    /// <summary>For each run, for each edge of a row, in rising order: the limit on what its message is made from.</summary>
    public int[] Limits { get; }

    public static int[] PositionsOf(int[] columnAt, int columns)
    {
        int[] positionOf = new int[columns];
        for (int position = 0; position < columnAt.Length; position++)
        {
            if (columnAt[position] >= 0)
                positionOf[columnAt[position]] = position;
        }
        return positionOf;
    }

    private static bool AreTwo(int[] limits) =>
        limits.Length > RowRun.BusyEdges && limits[0] == limits[RowRun.BusyEdges - 1] && limits[RowRun.BusyEdges] == limits[^1];
}
