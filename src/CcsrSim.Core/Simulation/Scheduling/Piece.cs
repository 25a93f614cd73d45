using CcsrSim.Statistics;

namespace CcsrSim.Simulation.Scheduling;

/// <summary>The counts of a run of consecutive trials, and the wall-clock time that they took.</summary>
internal sealed record Piece(TrialRange Range, Tally Tally, double Seconds)
{
    public Piece Then(Piece next) => new(new(Range.Start, next.Range.End), Tally + next.Tally, Seconds + next.Seconds);
}
