using CcsrSim.Analysis;
using CcsrSim.Protocols;
using CcsrSim.Simulation;
using CcsrSim.Statistics;

namespace CcsrSim.Experiments;

internal enum ThresholdSearch
{
    None,
    Analytic,
    Simulated,
}

/// <summary>A threshold, or how to find it. The default is for a protocol that has none.</summary>
internal readonly record struct ThresholdChoice(
    double? Value,
    ThresholdSearch Search = ThresholdSearch.None,
    ThresholdRange Range = default
);

/// <summary>One value of a swept setting.</summary>
/// <param name="Path">The setting, such as decoder.iterations, which also names its column.</param>
/// <param name="Number">Null unless the value is a number.</param>
internal sealed record SweptValue(string Path, string Text, double? Number);

/// <summary>The settings that only a simulated curve has.</summary>
internal sealed record MonteCarlo(StopRule Stop, bool ForceAllRounds, bool Importance, int? MaxRestarts);

/// <param name="MonteCarlo">Null if <paramref name="Method"/> is a formula.</param>
internal sealed record Curve(
    int Index,
    string Label,
    Protocol Protocol,
    int Rounds,
    string Method,
    LinkSettings Link,
    long Seed,
    bool SnrIsPerSymbol,
    MonteCarlo? MonteCarlo
)
{
    /// <summary>Its value of each sweep that it takes part in, other than the rounds.</summary>
    public IReadOnlyList<SweptValue> Swept { get; init; } = [];
}

/// <summary>One row of the results, before it is computed.</summary>
internal sealed record Point(Curve Curve, double EbN0Db, double EsN0Db, ThresholdChoice Threshold);
