using CcsrSim.Statistics;

namespace CcsrSim.Simulation;

/// <summary>Trials number <paramref name="Start"/> up to, but not including, <paramref name="End"/>.</summary>
internal readonly record struct TrialRange(long Start, long End)
{
    public long Count => End - Start;

    public bool Contains(TrialRange other) => Start <= other.Start && other.End <= End;
}

/// <summary>Hands batches of one scenario's trials to an engine, and takes their counts back.</summary>
internal interface ITrialSource
{
    /// <summary>Whether the batches under way are no longer wanted.</summary>
    bool IsAbandoned { get; }

    /// <summary>The next batch, or null if there is none for now.</summary>
    TrialRange? Take();

    void Complete(TrialRange batch, Tally tally);
}
