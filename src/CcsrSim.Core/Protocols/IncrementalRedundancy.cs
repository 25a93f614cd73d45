namespace CcsrSim.Protocols;

/// <summary>
/// The mother code's parity bits go out in equal increments, the first with the information bits. Later rounds start over,
/// and are combined with the earlier copies. On an NR code, the rounds send redundancy versions in turn instead.
/// </summary>
/// <param name="selects">Whether each round also sends its weak symbols once more.</param>
/// <param name="increments">Null for one in each round.</param>
/// <param name="versions">Null unless the code is NR's.</param>
internal sealed class IncrementalRedundancy(bool selects, int? increments = null, int[]? versions = null) : Protocol
{
    public override string Name => selects ? "ir-sr" : "ir";

    public override bool UsesThreshold => selects;

    public override RoundPlan Plan(int round, int rounds, double threshold)
    {
        double parts = increments ?? rounds,
            part = round % parts;
        RoundPlan plan = versions is null
            ? new() { ParityFrom = part / parts, ParityTo = (part + 1) / parts }
            : new() { RedundancyVersion = versions[round % versions.Length] };
        return selects ? plan with { ResendBelow = threshold } : plan;
    }
}
