using CcsrSim.Protocols;

namespace CcsrSim.Sample;

/// <summary>CCSR that spends nothing on weak symbols until a first attempt has failed.</summary>
public sealed class LateResend : Protocol
{
    public override string Name => "late-resend";

    public override bool UsesThreshold => true;

    public override RoundPlan Plan(int round, int rounds, double threshold) => new() { ResendBelow = round == 0 ? 0 : threshold };
}
