namespace CcsrSim.Protocols;

/// <summary>CCSR that resends a symbol only while all its copies together are weak.</summary>
internal sealed class AccumulatedSelection : Protocol
{
    public override string Name => "ccsr-accumulated";

    public override bool UsesThreshold => true;

    public override RoundPlan Plan(int round, int rounds, double threshold) =>
        new() { ResendBelow = threshold, Measure = GainMeasure.Accumulated };
}
