namespace CcsrSim.Coding.Encoding;

/// <summary>
/// Orders the rows so that most can be solved by back-substitution (Richardson and Urbanke's greedy method). A row with one
/// unknown column solves it. When no such row is left, a column is set aside for <see cref="GapSystem"/> and taken as known.
/// </summary>
internal sealed class Triangulation
{
    /// <param name="firstUnknown">The columns before this one count as known from the start.</param>
    [MethodImpl(Kernel)]
    public Triangulation(ParityCheckMatrix matrix, int firstUnknown)
    {
        bool[] known = new bool[matrix.Columns];
        int[] unknowns = new int[matrix.Rows.Length];
        for (int column = 0; column < matrix.Columns; column++)
        {
            known[column] = column < firstUnknown;
            foreach (int row in known[column] ? [] : matrix.RowsOf(column))
                unknowns[row]++;
        }
        var easiest = new PriorityQueue<int, long>(unknowns.Select((_, row) => (row, Priority(row))));
        while (easiest.TryDequeue(out int row, out long priority))
        {
            if (priority != Priority(row))
                continue;
            if (unknowns[row] == 0)
            {
                LeftoverRows.Add(row);
                continue;
            }
            int column = HeaviestUnknown(matrix, row, known);
            bool solved = unknowns[row] == 1;
            if (solved)
                Steps.Add((row, column));
            known[column] = true;
            foreach (int affected in matrix.RowsOf(column))
            {
                unknowns[affected]--;
                if (affected != row || !solved)
                    easiest.Enqueue(affected, Priority(affected));
            }
        }

        long Priority(int row) => ((long)unknowns[row] << 32) + row;
    }

    /// <summary>Each row in turn gives its column from columns that are known by then.</summary>
    public List<(int Row, int Column)> Steps { get; } = [];

    /// <summary>The rows that back-substitution does not use. Their number is the gap.</summary>
    public List<int> LeftoverRows { get; } = [];

    [MethodImpl(Inline)]
    private static int HeaviestUnknown(ParityCheckMatrix matrix, int row, bool[] known)
    {
        int heaviest = -1;
        foreach (int column in matrix.Rows[row])
        {
            if (!known[column] && (heaviest < 0 || matrix.ColumnDegrees[column] > matrix.ColumnDegrees[heaviest]))
                heaviest = column;
        }
        return heaviest;
    }
}
