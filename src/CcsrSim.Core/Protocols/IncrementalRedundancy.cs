namespace CcsrSim.Protocols;

/// <summary>The rounds share the mother code's parity bits equally, and the first also carries the information bits.</summary>
internal sealed class IncrementalRedundancy : Protocol
{
    public override string Name => "ir";

    public override RoundPlan Plan(int round, int rounds, double threshold) =>
        new() { ParityFrom = (double)round / rounds, ParityTo = (round + 1.0) / rounds };
}
