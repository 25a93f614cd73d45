using System.Text.Json.Nodes;
using CcsrSim.Experiments.Syntax;
using CcsrSim.Input;
using CcsrSim.Statistics;

namespace CcsrSim.Experiments.Settings;

/// <summary>A plot to draw: result columns for its axes, and a name for its files.</summary>
internal sealed record PlotSettings(string Name, string X, string Y, bool Logarithmic, double? YMin, double? YMax, string? Title)
{
    private static readonly string[] Rates =
    [
        .. Metric.ErrorRates.Select(metric => metric.Name),
        "undetected_rate",
        "packet_loss",
    ];

    public static IReadOnlyList<string> Quantities { get; } =
    [.. Metric.Standard.Select(metric => metric.Name).Union(Rates), "mean_delay", "mean_iterations", "threshold"];

    public static readonly SectionShape Keys = new() { Sweeps = false };

    private static readonly Setting<string> YColumn = Keys.Name(
        "y", Quantities, "The result column to draw.", aliases: StopSection.MetricAliases
    );
    private static readonly Setting<string?> XColumn = Keys.Text(
        "x",
        new ChoiceShape(["snr", "ebn0_db", "esn0_db", "threshold"], ("ebN0Db", "ebn0_db"), ("esN0Db", "esn0_db")),
        "The default is the threshold if that alone is swept, else the SNR as the file gives it."
    );
    private static readonly Setting<string?> Scale = Keys.Text(
        "scale", new ChoiceShape(["log", "linear"]), "Of the y axis. The default is log for error rates."
    );
    private static readonly Setting<double?> Bottom = Keys.Number("yMin", 0, 1e300, "The bottom of the y axis.");
    private static readonly Setting<double?> Top = Keys.Number("yMax", 0, 1e300, "The top of the y axis.");
    private static readonly Setting<string?> Heading = Keys.Text("title", "Text above the plot.");
    private static readonly Setting<string?> FileName = Keys.Text("name", "The name of the plot's files. The default is the y column's.");

    /// <summary>Reads "plots", or chooses plots that suit the points if it is absent.</summary>
    /// <param name="resolved">Receives the plots with every default filled in.</param>
    public static List<PlotSettings> ReadAll(Node? given, IReadOnlyList<Point> points, Problems problems, JsonArray resolved)
    {
        string snr = points.Count > 0 && points.All(point => point.Curve.SnrIsPerSymbol) ? "esn0_db" : "ebn0_db";
        bool sweepsThresholdAlone =
            points.GroupBy(point => point.Curve.Index).Any(curve => curve.Count() > 1)
            && points.GroupBy(point => point.Curve.Index).All(curve => curve.All(point => point.EbN0Db == curve.First().EbN0Db));
        string errorRate = points.Any(point => point.Curve.MonteCarlo is null or { ForceAllRounds: true })
            ? "residual_ber"
            : "ber";
        given ??= JsonParser.Parse($$"""[{ "y": "{{errorRate}}" }, { "y": "throughput" }]""", _ => "default");

        List<PlotSettings> plots = [];
        foreach (Node entry in given.Kind == NodeKind.List ? given.Children.Where(child => child.Kind == NodeKind.Section) : [])
        {
            var plot = new Section(entry, Keys, problems, []);
            string y = plot.Read(YColumn),
                x = plot.Read(XColumn) ?? (sweepsThresholdAlone ? "threshold" : snr);
            string name = plot.Read(FileName) ?? (x == "threshold" ? $"{y}-vs-threshold" : y);
            if (plots.Any(other => other.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
                name += $"-{plots.Count + 1}";
            plots.Add(
                new(
                    name,
                    x == "snr" ? snr : x,
                    y,
                    (plot.Read(Scale) ?? (Rates.Contains(y) ? "log" : "linear")) == "log",
                    plot.Read(Bottom),
                    plot.Read(Top),
                    plot.Read(Heading) is string title ? UserText.Printable(title) : null
                )
            );
            Check(plot, plots[^1]);
            (plot.Resolved[FileName.Key], plot.Resolved[XColumn.Key], plot.Resolved[Scale.Key]) = (
                name,
                plots[^1].X,
                plots[^1].Logarithmic ? "log" : "linear"
            );
            resolved.Add(plot.Resolved);
        }
        return plots;
    }

    /// <summary>Reads plots that no experiment surrounds: from stored results, or from the command line.</summary>
    public static List<PlotSettings> Parse(string json, string origin)
    {
        var problems = new Problems();
        Node given = JsonParser.Parse(json, _ => origin);
        new ListShape(Keys, 0, Limits.Plots).Check(given, "plots", problems);
        List<PlotSettings> plots = ReadAll(given, [], problems, []);
        problems.ThrowIfAny();
        return plots;
    }

    private static void Check(Section section, PlotSettings plot)
    {
        if (FileNames.Problem(plot.Name) is string problem)
            section.Error(FileName, problem);
        if (plot.YMin >= plot.YMax || plot.YMax == 0)
            section.Error(Top, "it must be more than yMin, and more than 0");
        if (plot.Logarithmic && plot.YMin == 0)
            section.Error(Bottom, "a logarithmic axis cannot start at 0; raise it, or set \"scale\": \"linear\"");
        if (plot.X == plot.Y)
            section.Error(XColumn, "it is the same as y; choose the SNR for x");
    }
}
