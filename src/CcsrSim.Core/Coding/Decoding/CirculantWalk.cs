namespace CcsrSim.Coding.Decoding;

/// <summary>The memory of a block of columns: Z elements of each frame in turn, then their first vector again.</summary>
/// <param name="RowBytes">The bytes of one column, for all frames.</param>
internal readonly record struct BlockShape(int Size, int RowBytes, int VectorBytes)
{
    /// <summary>For each block there is a home, and two spare places that all blocks share.</summary>
    public const int Places = 3;

    public int Bytes { get; } = Size * RowBytes;

    /// <summary>The vectors that cover a block. What the last has beyond its end repeats its start.</summary>
    public int Vectors { get; } = (Size * RowBytes + VectorBytes - 1) / VectorBytes;

    /// <summary>The bytes from one block to the next.</summary>
    public int Stride => (Vectors + 1) * VectorBytes;

    /// <summary>The byte offset of a vector of the block in some place, counted from one of its columns.</summary>
    public uint Offset(int place, int column, int vector) =>
        (uint)(place * Stride + ((column + Size) * RowBytes + vector * VectorBytes) % Bytes);
}

/// <summary>
/// Where an iteration over some block rows reads and writes. Only loads are unaligned: a block row writes each block of columns
/// in the order of its own rows, to the place that was last vacated, which is in the nearest cache. The next one reads it from
/// there with the difference of their shifts, and the last writes it to its home.
/// </summary>
internal sealed class CirculantWalk
{
    /// <param name="runs">Each block row, with its vectors as the rows of a run.</param>
    public CirculantWalk(CirculantGraph graph, BlockShape shape, RowRun[] runs, ulong layers)
    {
        int[] used = [.. Enumerable.Range(0, runs.Length).Where(row => (layers >> runs[row].Layer & 1) != 0)],
            visitsLeft = new int[graph.Columns],
            place = [.. Enumerable.Range(0, graph.Columns)];
        Runs = [.. used.Select(row => runs[row])];
        Rotations = new int[graph.Columns];
        foreach ((int column, int shift) in used.SelectMany(row => graph.Rows[row]))
            (visitsLeft[column], Rotations[column]) = (visitsLeft[column] + 1, shift);

        int edges = runs.Sum(run => run.Degree * run.Count);
        (Sources, Targets, Checks) = (new uint[edges], new uint[edges], new uint[edges]);
        int[] rotation = [.. Rotations];
        Stack<int> spare = new(Enumerable.Range(graph.Columns, (BlockShape.Places - 1) * graph.Columns).Reverse());
        foreach (int row in used)
        {
            int[] vacated = [.. graph.Rows[row].Select(edge => place[edge.Column]).Where(at => at >= graph.Columns)];
            foreach ((int i, (int column, int shift)) in graph.Rows[row].Index())
            {
                // A lone visit has no shift to make, so it may write where it reads.
                int next = --visitsLeft[column] == 0 ? column : spare.Pop();
                for (int vector = 0, edge = runs[row].FirstEdge + i; vector < shape.Vectors; vector++, edge += runs[row].Degree)
                {
                    Sources[edge] = shape.Offset(place[column], shift - rotation[column], vector);
                    Targets[edge] = shape.Offset(next, 0, vector);
                    Checks[edge] = shape.Offset(column, shift - Rotations[column], vector);
                }
                (place[column], rotation[column]) = (next, shift);
            }
            Array.ForEach(vacated, spare.Push);
        }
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
