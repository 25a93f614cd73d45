using CcsrSim.Statistics;

namespace CcsrSim.Experiments.Settings;

/// <summary>The ends of an axis that the user has fixed.</summary>
internal readonly record struct AxisLimits(double? Min, double? Max);

/// <summary>A plot to draw: result columns for its axes, and a name for its files.</summary>
/// <param name="X">An SNR, the threshold, the rounds, the curve, or the path of a swept setting.</param>
internal sealed record PlotSettings(string Name, string X, string Y, bool Logarithmic)
{
    public static IReadOnlyList<string> Rates { get; } =
    [.. Metric.ErrorRates.Select(metric => metric.Name), "undetected_rate", "packet_loss"];

    /// <summary>The columns of results.csv that can be y.</summary>
    public static IReadOnlyList<string> Quantities { get; } =
    [
        .. Metric
            .Standard.Select(metric => metric.Name)
            .Union([.. Rates, "mean_delay", "mean_iterations", "spectral_efficiency", "feedback_bits", "threshold"]),
    ];

    /// <summary>The columns of targets.csv that can be y.</summary>
    public static IReadOnlyList<string> TargetQuantities { get; } = ["ebn0_db", "esn0_db", "gain_db"];

    public AxisLimits XLimits { get; init; }

    public AxisLimits YLimits { get; init; }

    public string? Title { get; init; }

    public IReadOnlyList<Reference> References { get; init; } = [];

    public bool ShowsTargets => TargetQuantities.Contains(Y);

    public bool IsAgainstSnr => X is "ebn0_db" or "esn0_db";
}
