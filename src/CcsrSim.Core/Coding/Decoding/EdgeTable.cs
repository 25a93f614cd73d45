using System.Runtime.InteropServices;

namespace CcsrSim.Coding.Decoding;

/// <summary>Consecutive rows with the same limits on their edges, none of which shares a column with the next.</summary>
/// <param name="FirstLimit">Where a row's limits start in <see cref="EdgeTable.Limits"/>.</param>
/// <param name="HasTwoLimits">Whether the busy edges share one limit, and the rest another.</param>
internal readonly record struct RowRun(int Degree, int Count, int FirstLimit, bool HasTwoLimits)
{
    /// <summary>In 802.11n's rate-1/2 codes, this many columns of a row are in far more checks than the rest.</summary>
    public const int BusyEdges = 3;
}

/// <summary>The matrix in the order in which the kernels walk it.</summary>
internal sealed class EdgeTable
{
    /// <summary>The edges that a kernel reads beyond the last row.</summary>
    private const int Overrun = 8;

    /// <param name="limitOf">The limit of the edges of a column that is in so many checks.</param>
    public EdgeTable(ParityCheckMatrix matrix, int[] columnAt, int vectorBytes, Func<int, int> limitOf)
    {
        int[] positionOf = new int[matrix.Columns],
            lastRowOf = new int[matrix.Columns],
            limitByDegree = new int[matrix.ColumnDegrees.Max() + 1];
        for (int position = 0; position < columnAt.Length; position++)
        {
            if (columnAt[position] >= 0)
                positionOf[columnAt[position]] = position;
        }
        for (int degree = 0; degree < limitByDegree.Length; degree++)
            limitByDegree[degree] = limitOf(degree);
        int Limit(int column) => limitByDegree[matrix.ColumnDegrees[column]];

        Offsets = new uint[matrix.Ones + Overrun];
        List<RowRun> runs = [];
        List<int> allLimits = [];
        for (int row = 0, edge = 0; row < matrix.Rows.Length; row++)
        {
            int[] columns = [.. matrix.Rows[row].OrderBy(Limit)],
                limits = Array.ConvertAll(columns, Limit);
            bool continues =
                row > 0 && limits.AsSpan().SequenceEqual(CollectionsMarshal.AsSpan(allLimits)[runs[^1].FirstLimit..]);
            foreach (int column in columns)
            {
                Offsets[edge++] = (uint)(positionOf[column] * vectorBytes);
                continues &= lastRowOf[column] != row;
                lastRowOf[column] = row + 1;
            }
            if (continues)
            {
                runs[^1] = runs[^1] with { Count = runs[^1].Count + 1 };
                continue;
            }
            runs.Add(new(limits.Length, 1, allLimits.Count, AreTwo(limits)));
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

    private static bool AreTwo(int[] limits) =>
        limits.Length > RowRun.BusyEdges && limits[0] == limits[RowRun.BusyEdges - 1] && limits[RowRun.BusyEdges] == limits[^1];
}
