using CcsrSim.Input;

namespace CcsrSim.Experiments.Settings;

/// <summary>A curve from elsewhere, in the coordinates of one plot.</summary>
internal sealed record Reference(string Label, double[] X, double[] Y)
{
    public const int MaxPoints = 10_000;
}

/// <summary>Reads published curves from a table. AFF3CT's output is one, with bars between its cells.</summary>
internal static class ReferenceFile
{
    private const int MaxLabelLength = 100;

    /// <summary>A curve for each name in the column "curve", or else one.</summary>
    /// <param name="label">Null for the file's own title, or else its name.</param>
    public static List<Reference> Load(string path, string x, string y, string? label = null)
    {
        Table table = Table.Load(path, ColumnNames.Of(x), ColumnNames.Of(y));
        (int xColumn, int yColumn, int? curve) = (
            table.Column(ColumnNames.Of(x))!.Value,
            table.Column(ColumnNames.Of(y))!.Value,
            table.Column("curve")
        );
        label ??= TitleOf(table) ?? Path.GetFileNameWithoutExtension(path);
        var curves = (
            from row in table.Rows
            where !IsInterim(row)
            let value = table.Number(row, yColumn, "a number", IsDrawable)
            where value is not null
            group (X: table.RequiredNumber(row, xColumn, "a number", IsDrawable), Y: value.Value) by curve is int column
                ? row[column]
                : ""
        ).ToList();
        if (curves.Count == 0)
            throw new InvalidInputException(path, $"no row has a value of {y}");
        if (curves.Count > Limits.References || curves.Any(points => points.Count() > Reference.MaxPoints))
            throw new InvalidInputException(
                path,
                $"it has more than the limit of {Limits.References} curves of {Reference.MaxPoints} points; keep fewer rows"
            );
        return
        [
            .. curves.Select(points => new Reference(
                Fitted(curves.Count > 1 ? $"{label}: {points.Key}" : label),
                [.. points.Select(point => point.X)],
                [.. points.Select(point => point.Y)]
            )),
        ];
    }

    /// <summary>Whether the file has both columns, whatever else may be wrong with it.</summary>
    public static bool Has(string path, string x, string y) => Table.Names(path, ColumnNames.Of(x), ColumnNames.Of(y));

    private static bool IsDrawable(double value) => Math.Abs(value) <= Limits.PlotValue;

    /// <summary>AFF3CT marks the report on a point that is still running with a star after its elapsed time.</summary>
    private static bool IsInterim(Table.Row row) => row.Cells[^1] is [.., '\'', _, _, ' ', '*'];

    /// <summary>The reference files of AFF3CT start with a section of metadata.</summary>
    private static string? TitleOf(Table table) =>
        table.Titles.Find(line => line.StartsWith("title=", StringComparison.Ordinal))?["title=".Length..];

    private static string Fitted(string label) =>
        UserText.Printable(string.Concat(label.EnumerateRunes().Take(MaxLabelLength))).Replace('\uFFFD', '?')
            is { Length: > 0 } text
            ? text
            : "reference";
}
