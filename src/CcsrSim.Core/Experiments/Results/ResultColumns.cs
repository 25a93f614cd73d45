using System.Globalization;
using CcsrSim.Statistics;

namespace CcsrSim.Experiments.Results;

/// <summary>The columns of a result row. A cell is text, a whole number, a double, or null where it does not apply.</summary>
internal static class ResultColumns
{
    public static IReadOnlyList<(string Name, Func<PointResult, object?> Cell)> All { get; } =
    [
        ("curve", point => point.Curve),
        ("protocol", point => point.Protocol),
        ("rounds", point => (long)point.Rounds),
        ("method", point => point.Method),
        ("ebn0_db", point => point.EbN0Db),
        ("esn0_db", point => point.EsN0Db),
        ("threshold", point => point.Threshold),
        ("trials", point => point.Trials),
        ("attempts", point => point.Attempts),
        .. Metric.Standard.SelectMany(metric => WithInterval(metric.Name)),
        ("stop_reason", point => point.StopReason),
        .. WithInterval("undetected_rate"),
        .. WithInterval("packet_loss"),
        ("mean_delay", point => Find(point, "mean_delay")?.Value),
        ("mean_iterations", point => Find(point, "mean_iterations")?.Value),
        ("effective_samples", point => point.EffectiveSamples),
        ("untrusted", point => point.Untrusted.Count > 0 ? string.Join(' ', point.Untrusted) : null),
    ];

    /// <summary>
    /// Nine digits: more than any interval needs, and few enough that the last bit of a library function never shows.
    /// </summary>
    public static string Format(double value) => value.ToString("G9", CultureInfo.InvariantCulture).Replace('E', 'e');

    private static Estimate? Find(PointResult point, string name) =>
        point.Metrics.TryGetValue(name, out Estimate estimate) ? estimate : null;

    private static (string, Func<PointResult, object?>)[] WithInterval(string name) =>
        [
            (name, point => Find(point, name)?.Value),
            ($"{name}_low", point => point.IsFormula ? null : Find(point, name)?.Low),
            ($"{name}_high", point => point.IsFormula ? null : Find(point, name)?.High),
        ];
}
