namespace CcsrSim.Coding.Files;

/// <summary>
/// MatrixMarket: a banner, "rows columns entries", and a line "row column value" for each entry, counted from 1. A pattern has no
/// values. An array has only the two sizes, and then every value, column by column. A symmetric matrix gives its lower triangle.
/// </summary>
internal static class MatrixMarketFormat
{
    /// <summary>The banner, in lower case; null if the text does not start with one.</summary>
    public static string? Banner(string text)
    {
        ReadOnlySpan<char> start = text.AsSpan().TrimStart().TrimStart("\"%");
        return start.StartsWith("MatrixMarket", StringComparison.OrdinalIgnoreCase)
            ? (start.IndexOf('\n') is >= 0 and int end ? start[..end] : start).ToString().ToLowerInvariant()
            : null;
    }

    public static ParityCheckMatrix Parse(MatrixReading reading, string banner)
    {
        NumberLine header = reading.Lines[0];
        bool isArray = banner.Contains("array"),
            symmetric = banner.Contains("symmetric");
        header.ExpectCount(isArray ? 2 : 3, isArray ? "sizes" : "numbers (rows, columns and entries)");
        (header with { Values = header.Values[..2] }).ExpectRange(1, ParityCheckMatrix.MaxColumns, "size");
        (int rows, int columns) = (header.Values[0], header.Values[1]);
        if (symmetric && rows != columns)
            throw header.Error("the banner says symmetric, but the matrix is not square; write general there");
        long entries =
            !isArray ? header.Values[2]
            : symmetric ? (long)rows * (rows + 1) / 2
            : (long)rows * columns;
        if (reading.Lines.Count - 1 != entries)
            throw header.Error($"this line announces {entries} entries, but {reading.Lines.Count - 1} follow");

        HashSet<(int Row, int Column)> ones = [];
        (int row, int column) = (-1, 0);
        foreach (NumberLine line in reading.Lines.Skip(1))
        {
            if (isArray)
            {
                line.ExpectCount(1, "value");
                (row, column) = row + 1 < rows ? (row + 1, column) : (symmetric ? column + 1 : 0, column + 1);
            }
            else
            {
                line.ExpectCount(reading.Lines[1].Values.Length == 2 ? 2 : 3, "numbers (row, column and any value)");
                (row, column) = (line.Values[0] - 1, line.Values[1] - 1);
                if ((uint)row >= rows || (uint)column >= columns || line.Sums.Length > 0)
                    throw line.Error(
                        $"the entry is outside the matrix; rows count from 1 to {rows}, and columns from 1 to {columns}"
                    );
            }
            int value = line.Values.Length == 2 ? 1 : line.Values[^1];
            if (value is not (0 or 1))
                throw line.Error($"the value {value} is neither 0 nor 1: {MatrixFile.NonBinary}");
            if (value == 1 && (!ones.Add((row, column)) || symmetric && row != column && !ones.Add((column, row))))
                throw line.Error("this entry is given twice; remove the repeat");
        }
        return reading.Matrix(rows, columns, ones);
    }
}
