using System.Globalization;
using CcsrSim.Statistics;

namespace CcsrSim.Experiments.Results;

/// <param name="Cell">Text, a whole number, a double, or null where it does not apply.</param>
internal sealed record Column<TRow>(string Name, Func<TRow, object?> Cell);

/// <summary>The columns of a result row.</summary>
internal static class ResultColumns
{
    public const string SpectralEfficiency = "spectral_efficiency",
        FeedbackBits = "feedback_bits";

    /// <summary>Those that every experiment has. Scripts count on their order, so a new one goes last.</summary>
    public static IReadOnlyList<Column<PointResult>> All { get; } =
    [
        new("curve", point => point.Curve),
        new("protocol", point => point.Protocol),
        new("rounds", point => (long)point.Rounds),
        new("method", point => point.Method),
        new("ebn0_db", point => point.EbN0Db),
        new("esn0_db", point => point.EsN0Db),
        new("threshold", point => point.Threshold),
        new("trials", point => point.Trials),
        new("attempts", point => point.Attempts),
        .. Metric.Standard.SelectMany(metric => WithInterval(metric.Name)),
        new("stop_reason", point => point.StopReason),
        .. WithInterval("undetected_rate"),
        .. WithInterval("packet_loss"),
        Plain("mean_delay"),
        Plain("mean_iterations"),
        new("effective_samples", point => point.EffectiveSamples),
        new("untrusted", point => point.Untrusted.Count > 0 ? string.Join(' ', point.Untrusted) : null),
        .. WithInterval(SpectralEfficiency),
        Plain(FeedbackBits),
    ];

    /// <summary>The names that <see cref="PointResult.Metrics"/> may hold.</summary>
    public static IReadOnlyList<string> MetricNames { get; } =
    [
        .. Metric.Standard.Select(metric => metric.Name),
        "undetected_rate",
        "packet_loss",
        "mean_delay",
        "mean_iterations",
        SpectralEfficiency,
        FeedbackBits,
    ];

    /// <summary>Those of every experiment, then one for each swept setting that has none yet.</summary>
    public static List<Column<PointResult>> For(IReadOnlyList<PointResult> points) =>
        [.. All.Concat(SweptColumns(points, point => point.Swept, point => point.Settings)).DistinctBy(column => column.Name)];

    /// <summary>
    /// Nine digits: more than any interval needs, and few enough that the last bit of a library function never shows.
    /// </summary>
    public static string Format(double value) => value.ToString("G9", CultureInfo.InvariantCulture).Replace('E', 'e');

    /// <summary>A curve that takes no part in a sweep shows the one value that it has, if the setting applies to it.</summary>
    public static IEnumerable<Column<TRow>> SweptColumns<TRow>(
        IEnumerable<TRow> rows,
        Func<TRow, IReadOnlyList<SweptValue>> swept,
        Func<TRow, Curve?> curve
    ) =>
        from path in rows.SelectMany(swept).Select(value => value.Path).Distinct()
        select new Column<TRow>(path, row =>
            (swept(row).FirstOrDefault(value => value.Path == path) ?? curve(row)?.ValueOf(path))?.Cell
        );

    public static Column<TRow>[] WithInterval<TRow>(string name, Func<TRow, Estimate?> estimate, Predicate<TRow> isExact) =>
        [
            new(name, row => estimate(row)?.Value),
            new($"{name}_low", row => isExact(row) ? null : estimate(row)?.Low),
            new($"{name}_high", row => isExact(row) ? null : estimate(row)?.High),
        ];

    private static Estimate? Find(PointResult point, string name) =>
        point.Metrics.TryGetValue(name, out Estimate estimate) ? estimate : null;

    private static Column<PointResult> Plain(string name) => new(name, point => Find(point, name)?.Value);

    private static Column<PointResult>[] WithInterval(string name) =>
        WithInterval<PointResult>(name, point => Find(point, name), point => point.IsFormula);
}
