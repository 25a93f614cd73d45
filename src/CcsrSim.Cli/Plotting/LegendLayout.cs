namespace CcsrSim.Cli.Plotting;

/// <summary>Breaks a legend's labels into lines, and puts its entries into as many columns as fit side by side.</summary>
internal sealed class LegendLayout
{
    public const double FontSize = 12.5,
        SymbolWidth = 30,
        Indent = SymbolWidth + 5,
        Gap = 14;
    private const double MaxWidth = 520;

    public LegendLayout(Figure figure)
    {
        Entry[] entries =
        [
            .. figure.Legend.Select(entry => new Entry(PlotFont.Wrap(entry.Label, FontSize, MaxWidth - Indent), entry.Style)),
        ];
        int rows = Enumerable
            .Range(1, entries.Length)
            .FirstOrDefault(rows => WidthOf([.. entries.Chunk(rows)]) <= MaxWidth, Math.Max(entries.Length, 1));
        Columns = [.. entries.Chunk(rows)];
    }

    public Entry[][] Columns { get; }

    public double Width => WidthOf(Columns);

    /// <summary>The lines of text in the longest column.</summary>
    public int Lines => Columns.Select(column => column.Sum(entry => entry.Lines.Count)).DefaultIfEmpty().Max();

    public static double WidthOf(Entry[] column) =>
        Indent + column.SelectMany(entry => entry.Lines).Select(line => PlotFont.Width(line, FontSize)).DefaultIfEmpty().Max();

    private static double WidthOf(Entry[][] columns) => columns.Sum(column => WidthOf(column) + Gap) - Gap;

    internal sealed record Entry(List<string> Lines, TraceStyle Style);
}
