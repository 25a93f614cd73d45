using CcsrSim.Statistics;

namespace CcsrSim.Simulation;

/// <summary>Counts that release 1.0.0 stored for settings on which it could go wrong.</summary>
/// <param name="Reason">What it did wrong, to follow "set aside, because".</param>
/// <param name="StillHold">Whether some of those counts show that the fault never struck in their trials.</param>
internal sealed record SupersededCounts(UInt128 Key, string Reason, Predicate<Tally> StillHold);
