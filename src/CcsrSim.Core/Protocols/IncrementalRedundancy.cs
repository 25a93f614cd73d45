namespace CcsrSim.Protocols;

/// <summary>
/// The mother code's parity bits go out in equal increments, the first with the information bits. Later rounds start over,
/// and are combined with the earlier copies.
/// </summary>
/// <param name="increments">Null for one in each round.</param>
internal sealed class IncrementalRedundancy(int? increments = null) : Protocol
{
    public override string Name => "ir";

    public override RoundPlan Plan(int round, int rounds, double threshold)
    {
        double parts = increments ?? rounds,
            part = round % parts;
        return new() { ParityFrom = part / parts, ParityTo = (part + 1) / parts };
    }
}
