using System.Runtime.ExceptionServices;
using CcsrSim.Simd;
using CcsrSim.Statistics;

namespace CcsrSim.Simulation.Scheduling;

/// <summary>
/// Work that goes in steps, each a set of measurements. It is asked for the next step when those have all ended.
/// </summary>
internal interface IJob
{
    /// <summary>The next step, or null when the job is done.</summary>
    IReadOnlyList<Measurement>? NextStep();
}

/// <summary>
/// Runs jobs on a fixed number of threads. A free thread takes a measurement that nobody works on, then a new job, and only
/// then joins another thread, so many short points and one deep point both fill the machine.
/// </summary>
internal sealed class Scheduler(IEnumerable<IJob> jobs, VectorWidth width, CancellationToken cancellation)
{
    private readonly object gate = new();
    private readonly Queue<IJob> waiting = new(jobs);
    private readonly List<(IJob Job, IReadOnlyList<Measurement> Step)> active = [];
    private volatile ExceptionDispatchInfo? failure;

    private bool IsStopping => cancellation.IsCancellationRequested || failure is not null;

    /// <summary>
    /// Returns when the jobs are done or cancelled. Meanwhile it calls <paramref name="tick"/> on the calling thread.
    /// </summary>
    public void Run(int threads, TimeSpan interval, Action tick)
    {
        using CancellationTokenRegistration wakeUp = cancellation.Register(WakeWorkers);
        List<Thread> workers =
        [
            .. Enumerable.Range(0, threads).Select(_ => new Thread(() => Guarded(Work)) { IsBackground = true }),
        ];
        workers.ForEach(worker => worker.Start());
        foreach (Thread worker in workers)
        {
            while (!worker.Join(interval))
                Guarded(IsStopping ? WakeWorkers : tick);
        }
        failure?.Throw();
    }

    /// <summary>Reads something while no job or measurement changes.</summary>
    public T Exclusively<T>(Func<T> read)
    {
        lock (gate)
            return read();
    }

    private void WakeWorkers()
    {
        lock (gate)
            Monitor.PulseAll(gate);
    }

    /// <summary>A failure on any thread stops them all, and is thrown by <see cref="Run"/>.</summary>
    private void Guarded(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error)
        {
            failure ??= ExceptionDispatchInfo.Capture(error);
            WakeWorkers();
        }
    }

    private void Work()
    {
        TrialEngine? engine = null;
        while (NextAssignment() is Assignment assignment)
        {
            Scenario scenario = assignment.Measurement.Scenario;
            engine = engine is not null && engine.Serves(scenario) ? engine : TrialEngine.Create(scenario, width);
            engine.Run(scenario, assignment);
            lock (gate)
                assignment.Measurement.Workers--;
        }
    }

    private Assignment? NextAssignment()
    {
        while (true)
        {
            // The lock is released between jobs, so that a long run of cached ones does not shut out the progress line.
            lock (gate)
            {
                if (IsStopping || active.Count + waiting.Count == 0)
                    return null;
                if (Assign(join: waiting.Count == 0, speculate: false) is Assignment needed)
                    return needed;
                if (waiting.TryDequeue(out IJob? job))
                    Activate(job, active.Count);
                else if (Assign(join: true, speculate: true) is Assignment spare)
                    return spare;
                else
                    Monitor.Wait(gate);
            }
        }
    }

    private Assignment? Assign(bool join, bool speculate)
    {
        foreach (
            Measurement measurement in active
                .SelectMany(entry => entry.Step)
                .Where(m => join || m.Workers == 0)
                .OrderBy(m => m.Workers)
        )
        {
            if (measurement.Take(speculate) is TrialRange first)
            {
                measurement.Workers++;
                return new(this, measurement, first);
            }
        }
        return null;
    }

    /// <summary>Moves a job on to its first step that the cache cannot answer.</summary>
    private void Activate(IJob job, int place)
    {
        while (job.NextStep() is { } step)
        {
            foreach (Measurement measurement in step)
                measurement.Start();
            if (step.Any(measurement => measurement.StopReason is null))
            {
                active.Insert(place, (job, step));
                break;
            }
        }
        Monitor.PulseAll(gate);
    }

    private void Record(Measurement measurement, TrialRange batch, Tally tally)
    {
        lock (gate)
        {
            measurement.Record(batch, tally);
            int place = active.FindIndex(entry => entry.Step.All(member => member.StopReason is not null));
            if (place >= 0)
            {
                IJob job = active[place].Job;
                active.RemoveAt(place);
                Activate(job, place);
            }
            Monitor.PulseAll(gate);
        }
    }

    /// <summary>One thread's spell on one measurement.</summary>
    private sealed class Assignment(Scheduler scheduler, Measurement measurement, TrialRange first) : ITrialSource
    {
        private bool started;

        public Measurement Measurement => measurement;

        public bool IsAbandoned
        {
            [MethodImpl(Kernel)]
            get => scheduler.IsStopping || measurement.StopReason is not null;
        }

        public TrialRange? Take()
        {
            lock (scheduler.gate)
            {
                TrialRange? batch = started ? measurement.Take(speculate: false) : first;
                started = true;
                return batch;
            }
        }

        public void Complete(TrialRange batch, Tally tally) => scheduler.Record(measurement, batch, tally);
    }
}
