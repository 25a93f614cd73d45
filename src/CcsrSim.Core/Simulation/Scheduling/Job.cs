namespace CcsrSim.Simulation.Scheduling;

/// <summary>
/// Work that goes in steps, each a set of measurements. One thread at a time moves it on, and any thread may watch it.
/// </summary>
internal abstract class Job
{
    private IEnumerator<Measurement[]>? steps;
    private volatile History history = new([], 0, 0);
    private volatile bool isDone,
        isDropped;

    public bool IsDone => isDone;

    /// <summary>Whether its result is no longer wanted.</summary>
    public bool IsDropped => isDropped;

    /// <summary>The measurements that it waits for.</summary>
    public IReadOnlyList<Measurement> Step => history.Step;

    /// <summary>The trials that were simulated now, rather than found in the cache.</summary>
    public long NewTrials => history.NewTrials;

    /// <summary>The time that threads have spent on those trials, added up.</summary>
    public double ThreadSeconds => history.ThreadSeconds;

    /// <summary>A guess at the trials that it still needs.</summary>
    public double TrialsLeft => IsDone ? 0 : Step.Sum(measurement => measurement.TrialsLeft) + TrialsInLaterSteps;

    protected abstract double TrialsInLaterSteps { get; }

    /// <summary>Moves on to the first step that the cache cannot answer, or to the end.</summary>
    public void Advance()
    {
        while (!IsDone && Step.All(measurement => measurement.StopReason is not null))
        {
            steps ??= Steps().GetEnumerator();
            Measurement[] next = !IsDropped && steps.MoveNext() ? steps.Current : [];
            foreach (Measurement measurement in next)
                measurement.Start();
            history = new(next, NewTrials, ThreadSeconds);
            if (next.Length == 0)
                (steps, isDone) = (null, true);
            AbandonIfDropped();
        }
    }

    public void Drop()
    {
        isDropped = true;
        AbandonIfDropped();
    }

    /// <summary>Hands over, once, a job that has had to wait for this one to show something.</summary>
    public virtual Job? TakeFollower() => null;

    protected abstract IEnumerable<Measurement[]> Steps();

    /// <summary>Gives back the memory of a job that has only just begun; it will begin again.</summary>
    protected void Rewind() => (steps, history) = (null, new([], 0, 0));

    /// <summary>The barrier makes sure that of a new step and a drop at the same time, one sees the other.</summary>
    private void AbandonIfDropped()
    {
        Interlocked.MemoryBarrier();
        foreach (Measurement measurement in IsDropped ? Step : [])
            measurement.Abandon();
    }

    private sealed record History(Measurement[] Step, long EarlierTrials, double EarlierSeconds)
    {
        public long NewTrials => EarlierTrials + Step.Sum(measurement => measurement.NewTrials);

        public double ThreadSeconds => EarlierSeconds + Step.Sum(measurement => measurement.ThreadSeconds);
    }
}
