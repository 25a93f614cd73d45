namespace CcsrSim.Coding.Files;

/// <summary>
/// A line "block-columns block-rows Z", the shifts, and optionally a line with 0 for each punctured block column.
/// </summary>
internal static class QcFormat
{
    public static ParityCheckMatrix Parse(List<NumberLine> lines)
    {
        NumberLine header = lines[0];
        header.ExpectRange(1, ParityCheckMatrix.MaxColumns, "size");
        int columns = Math.Max(header.Values[0], header.Values[1]),
            rows = Math.Min(header.Values[0], header.Values[1]),
            z = header.Values[2];
        if ((long)columns * z > ParityCheckMatrix.MaxColumns)
            throw header.Error($"{columns} blocks of {z} exceed the limit of {ParityCheckMatrix.MaxColumns} columns");

        bool transposed = rows < columns && lines.Count > columns && lines[1].Values.Length == rows;
        (int height, int width) = transposed ? (columns, rows) : (rows, columns);
        List<NumberLine> body = [.. lines.Skip(1).Take(height)];
        foreach (NumberLine line in body)
        {
            line.ExpectCount(width, "shifts");
            line.ExpectRange(-1, z - 1, "shift");
        }
        if (body.Count < height)
            throw lines[^1].Error($"the file ends after {body.Count} of its {height} lines of shifts; it may be cut short");
        if (body.Sum(line => (long)line.Values.Count(shift => shift >= 0)) * z is 0 or > ParityCheckMatrix.MaxOnes)
            throw header.Error($"the matrix must have from 1 to {ParityCheckMatrix.MaxOnes} ones");

        int[][] shifts = transposed
            ? [.. Enumerable.Range(0, rows).Select(row => body.Select(line => line.Values[row]).ToArray())]
            : [.. body.Select(line => line.Values)];
        return ParityCheckMatrix.FromPrototype(shifts, z, PuncturedBlocks([.. lines.Skip(1 + height)], columns));
    }

    private static IEnumerable<int> PuncturedBlocks(List<NumberLine> rest, int columns)
    {
        if (rest.Count == 0)
            return [];
        if (rest[0].Values.Any(flag => flag is not (0 or 1)))
            throw rest[0]
                .Error("only a puncturing line of 0s and 1s may follow the shifts; check the number of rows on the first line");
        rest[0].ExpectCount(columns, "puncturing flags");
        if (rest.Count > 1)
            throw rest[1].Error("nothing may follow the puncturing line; remove this line");
        return Enumerable.Range(0, columns).Where(block => rest[0].Values[block] == 0);
    }
}
