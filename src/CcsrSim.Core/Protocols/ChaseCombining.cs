namespace CcsrSim.Protocols;

/// <summary>CC: every round sends the whole packet, and the receiver combines all the copies.</summary>
internal sealed class ChaseCombining : Protocol
{
    public override string Name => "cc";

    public override RoundPlan Plan(int round, int rounds, double threshold) => new();
}
