using CcsrSim.Statistics;

namespace CcsrSim.Cli.Plotting;

/// <param name="IsUpperLimit">Whether no event was seen, so that only the top of the interval can be drawn.</param>
internal readonly record struct Sample(double X, Estimate Y, bool IsUpperLimit = false, bool IsUntrusted = false)
{
    /// <summary>Where its marker stands.</summary>
    public double Shown => IsUpperLimit ? Y.High : Y.Value;
}

/// <summary>What a trace has in common with those of other plots, and so what its style follows.</summary>
internal sealed record TraceSource(string Protocol, int Rounds, string Method)
{
    public bool IsFormula => Method != "simulate";
}

/// <summary>One entry of a legend.</summary>
/// <param name="Source">Null for a reference.</param>
internal sealed record Trace(string Label, TraceSource? Source, List<Sample> Samples)
{
    public bool IsFormula => Source is { IsFormula: true };
}
