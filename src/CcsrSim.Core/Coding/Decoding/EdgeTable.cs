namespace CcsrSim.Coding.Decoding;

/// <summary>Consecutive rows with the same limits on their edges, none of which shares a column with the next.</summary>
/// <param name="Limits">For each edge of a row, in rising order, the limit on the magnitude that its message is made from.</param>
internal sealed record RowRun(int[] Limits)
{
    /// <summary>In the rate-1/2 codes of 802.11n, a row has this many columns that are in far more checks than the rest.</summary>
    public const int BusyEdges = 3;

    public int Count { get; set; } = 1;

    /// <summary>Whether the busy edges share one limit, and the rest another.</summary>
    public bool HasTwoLimits { get; } =
        Limits.Length > BusyEdges && Limits[0] == Limits[BusyEdges - 1] && Limits[BusyEdges] == Limits[^1];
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
        for (int row = 0, edge = 0; row < matrix.Rows.Length; row++)
        {
            int[] columns = [.. matrix.Rows[row].OrderBy(Limit)],
                limits = Array.ConvertAll(columns, Limit);
            bool continues = row > 0 && limits.AsSpan().SequenceEqual(runs[^1].Limits);
            foreach (int column in columns)
            {
                Offsets[edge++] = (uint)(positionOf[column] * vectorBytes);
                continues &= lastRowOf[column] != row;
                lastRowOf[column] = row + 1;
            }
            if (continues)
                runs[^1].Count++;
            else
                runs.Add(new(limits));
        }
        Runs = [.. runs];
    }

    /// <summary>For each edge, the byte offset of its column in the posteriors.</summary>
    public uint[] Offsets { get; }

    public RowRun[] Runs { get; }
}
