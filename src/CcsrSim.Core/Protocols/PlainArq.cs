namespace CcsrSim.Protocols;

/// <summary>ARQ without combining: every attempt decodes one copy alone.</summary>
internal sealed class PlainArq : Protocol
{
    public override string Name => "arq";

    public override RoundPlan Plan(int round, int rounds, double threshold) => new() { DiscardEarlierCopies = true };
}
