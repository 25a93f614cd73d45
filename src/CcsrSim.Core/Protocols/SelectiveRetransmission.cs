namespace CcsrSim.Protocols;

/// <summary>CCSR: Chase combining in which each round sends its weak symbols once more.</summary>
internal sealed class SelectiveRetransmission : Protocol
{
    public override string Name => "ccsr";

    public override bool UsesThreshold => true;

    public override RoundPlan Plan(int round, int rounds, double threshold) => new() { ResendBelow = threshold };
}
