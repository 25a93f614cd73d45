namespace CcsrSim.Coding.Decoding;

/// <summary>The memory of a block of columns: Z elements of each frame in turn, then their first vector again.</summary>
/// <param name="RowBytes">The bytes of one column, for all frames.</param>
internal readonly record struct BlockShape(int Size, int RowBytes, int VectorBytes)
{
    /// <summary>A block has its home, and two spare places.</summary>
    public const int Places = 3;

    public int Bytes { get; } = Size * RowBytes;

    /// <summary>The vectors that cover a block. What the last has beyond its end repeats its start.</summary>
    public int Vectors { get; } = (Size * RowBytes + VectorBytes - 1) / VectorBytes;

    /// <summary>The bytes from one block to the next.</summary>
    public int Stride => (Vectors + 1) * VectorBytes;
}

/// <summary>
/// Where an iteration over some block rows reads and writes. Only loads are unaligned: a block row writes each block of columns
/// in the order of its own rows, to another place, and the next one reads it from there with the difference of their shifts.
/// The last writes it to its home.
/// </summary>
internal sealed class CirculantWalk
{
    /// <param name="runs">Each block row, with its vectors as the rows of a run.</param>
    public CirculantWalk(CirculantGraph graph, BlockShape shape, RowRun[] runs, ulong layers)
    {
        int[] used = [.. Enumerable.Range(0, runs.Length).Where(row => (layers >> runs[row].Layer & 1) != 0)],
            visitsLeft = new int[graph.Columns],
            place = new int[graph.Columns];
        Runs = [.. used.Select(row => runs[row])];
        Rotations = new int[graph.Columns];
        foreach ((int column, int shift) in used.SelectMany(row => graph.Rows[row]))
            (visitsLeft[column], Rotations[column]) = (visitsLeft[column] + 1, shift);

        int edges = runs.Sum(run => run.Degree * run.Count);
        (Sources, Targets, Checks) = (new uint[edges], new uint[edges], new uint[edges]);
        int[] rotation = [.. Rotations];
        foreach (int row in used)
        {
            foreach ((int i, (int column, int shift)) in graph.Rows[row].Index())
            {
                // A lone visit has no shift to make, and may stay at home.
                int next =
                    --visitsLeft[column] == 0 ? 0
                    : place[column] == 1 ? 2
                    : 1;
                for (int vector = 0, edge = runs[row].FirstEdge + i; vector < shape.Vectors; vector++, edge += runs[row].Degree)
                {
                    Sources[edge] = Offset(place[column], column, shift - rotation[column], vector);
                    Targets[edge] = Offset(next, column, 0, vector);
                    Checks[edge] = Offset(0, column, shift - Rotations[column], vector);
                }
                (place[column], rotation[column]) = (next, shift);
            }
        }

        uint Offset(int at, int column, int shift, int vector) =>
            (uint)(
                (at * graph.Columns + column) * shape.Stride
                + ((shift + graph.Size) * shape.RowBytes + vector * shape.VectorBytes) % shape.Bytes
            );
    }

    public RowRun[] Runs { get; }

    /// <summary>For each block at home, which of its columns comes first.</summary>
    public int[] Rotations { get; }

    /// <summary>See <see cref="Row{V}.Sources"/>.</summary>
    public uint[] Sources { get; }

    public uint[] Targets { get; }

    /// <summary>For each edge, where its posteriors are between iterations.</summary>
    public uint[] Checks { get; }
}
