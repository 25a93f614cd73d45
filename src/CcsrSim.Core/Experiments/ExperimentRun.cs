using CcsrSim.Experiments.Results;
using CcsrSim.Simd;
using CcsrSim.Simulation.Scheduling;

namespace CcsrSim.Experiments;

/// <param name="Fraction">A guess at the part that is done of the work that the cache could not supply.</param>
internal readonly record struct RunProgress(int PointsDone, int Points, long NewTrials, double Fraction);

/// <summary>
/// One pass over an experiment's points, or over a shard's share of them. Its members may be called while it runs.
/// </summary>
internal sealed class ExperimentRun
{
    private readonly List<PointJob> jobs = [];
    private readonly Scheduler scheduler;

    public ExperimentRun(Experiment experiment, CountCache cache, Share shard, VectorWidth width, CancellationToken cancellation)
    {
        // A search needs the whole of one heat to plan the next, so it cannot be sliced: a team of shards repeats it.
        int searches = experiment.Points.Count(point => point.Threshold.Search == ThresholdSearch.Simulated),
            search = 0;
        foreach (Point point in experiment.Points)
        {
            if ((point.Threshold.Search == ThresholdSearch.Simulated ? shard.InTeamOf(search++, searches) : shard) is Share share)
                jobs.Add(new(point, share, cache));
        }
        scheduler = new(jobs, width, cancellation);
    }

    public RunProgress Progress =>
        scheduler.Exclusively(() =>
        {
            int done = 0,
                cached = 0;
            long trials = 0;
            double work = 0;
            foreach (PointJob job in jobs)
            {
                done += job.Result is null ? 0 : 1;
                cached += job.Result is not null && job.NewTrials == 0 ? 1 : 0;
                trials += job.NewTrials;
                work += job.Progress;
            }
            return new RunProgress(done, jobs.Count, trials, done == jobs.Count ? 1 : (work - cached) / (jobs.Count - cached));
        });

    /// <summary>The points that are done, in the order of the file.</summary>
    public List<PointResult> FinishedResults =>
        scheduler.Exclusively(() => jobs.Select(job => job.Result).OfType<PointResult>().ToList());

    /// <summary>A row for every point; those that are not done are marked as partial.</summary>
    public List<PointResult> AllResults => scheduler.Exclusively(() => jobs.Select(job => job.ResultSoFar).ToList());

    /// <summary>
    /// Returns when all is done or the run is cancelled. Meanwhile it calls <paramref name="tick"/> on the calling thread.
    /// </summary>
    public void Execute(int threads, TimeSpan interval, Action tick) => scheduler.Run(threads, interval, tick);
}
