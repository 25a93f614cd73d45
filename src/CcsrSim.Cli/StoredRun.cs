using System.Diagnostics;
using CcsrSim.Cli.Storage;
using CcsrSim.Cli.Terminal;
using CcsrSim.Experiments;
using CcsrSim.Experiments.Results;
using CcsrSim.Experiments.Storage;
using CcsrSim.Input;
using CcsrSim.Simd;
using CcsrSim.Simulation.Scheduling;

namespace CcsrSim.Cli;

internal sealed record RunSettings(int Threads, bool Fresh, bool DrawPlots)
{
    public Share Shard { get; init; } = Share.Whole;

    /// <summary>Folders whose counts are taken in first.</summary>
    public IReadOnlyList<string> Imports { get; init; } = [];
}

/// <summary>
/// Runs one experiment in its folder: resumes from the checkpoint, saves as it goes, and ends with results and plots.
/// </summary>
internal sealed class StoredRun
{
    private static readonly TimeSpan TickInterval = TimeSpan.FromSeconds(0.2);

    private readonly Experiment experiment;
    private readonly OutputFolder folder;
    private readonly RunSettings settings;
    private readonly Output output;
    private readonly RunLog log;
    private readonly Checkpoint checkpoint;
    private readonly ExperimentRun run;
    private readonly Publisher publisher;
    private readonly ProgressLine progressLine;
    private readonly DateTimeOffset started = DateTimeOffset.Now;
    private readonly Stopwatch clock = new();
    private readonly Chore saving,
        publishing,
        drawing;

    private StoredRun(
        Experiment experiment,
        OutputFolder folder,
        RunSettings settings,
        Output output,
        RunLog log,
        CancellationToken cancellation
    )
    {
        (this.experiment, this.folder, this.settings, this.output, this.log) = (experiment, folder, settings, output, log);
        checkpoint = new(folder.Location, settings.Fresh, log.Warn);
        foreach (string other in settings.Imports.TakeWhile(_ => !cancellation.IsCancellationRequested))
            checkpoint.Import(other, log.Warn);
        run = new(experiment, checkpoint.Cache, settings.Shard, VectorWidths.Best, cancellation);
        publisher = new(experiment, folder.Location, DrawsPlots, log);
        progressLine = new(output);
        saving = new(clock, shortestPause: 1, longestPause: 1, share: 1);
        publishing = new(clock, shortestPause: 1, longestPause: 60, share: 0.05);
        drawing = new(clock, shortestPause: 15, longestPause: 300, share: 0.02);
    }

    private double Seconds => clock.Elapsed.TotalSeconds;

    private bool DrawsPlots => settings.DrawPlots && settings.Shard.Count == 1 && experiment.Plots.Count > 0;

    public static ExitCode Execute(
        Experiment experiment,
        OutputFolder folder,
        RunSettings settings,
        Output output,
        Report report,
        CancellationToken cancellation
    )
    {
        UnlistedFiles.Adopt(folder.Location);
        using var log = new RunLog(folder.Location, output);
        try
        {
            return new StoredRun(experiment, folder, settings, output, log, cancellation).Execute(report);
        }
        catch (Exception error)
        {
            log.Keep(error);
            throw;
        }
    }

    private ExitCode Execute(Report report)
    {
        bool resumes = checkpoint.Cache.Count > 0;
        log.Note(
            $"{experiment.Name}: {UserText.Counted(run.Progress.Points, "point")}, "
                + $"{UserText.Counted(settings.Threads, "thread")}, {(int)VectorWidths.Best}-bit vectors"
                + (settings.Shard.Count > 1 ? $", shard {settings.Shard.Index}/{settings.Shard.Count}" : "")
        );
        foreach (string warning in experiment.Warnings)
            log.Keep(warning);

        PassOnMessages();
        clock.Start();
        run.Execute(settings.Threads, TickInterval, Tick);
        checkpoint.Save();
        RunProgress progress = run.Progress;
        bool interrupted = !progress.IsDone;
        List<PointResult> points = run.AllResults;
        RunFacts facts = Facts(isPartial: interrupted || settings.Shard.Count > 1, progress);
        publisher.WriteTables(points, run.Targets, facts, isLast: true);
        log.Keep(points);
        if (!interrupted)
            checkpoint.Save(compact: true);

        output.ClearProgress();
        report.Add(experiment, points, facts);
        PassOnMessages();
        if (resumes && !checkpoint.Cache.HasBeenUseful)
            log.Warn(
                "the stored counts are from other settings, another matrix or another version; they are kept, but were not used"
            );
        log.Note(
            $"{ProgressLine.Count(progress.NewTrials)} new trials in {ProgressLine.Duration(facts.Seconds)}"
                + (checkpoint.Cache.HasBeenUseful ? "; the rest came from stored counts" : "")
        );

        if (DrawsPlots)
        {
            // Drawing is the peak of memory, so what a long run has gathered is given back first.
            checkpoint.Cache.Release();
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            publisher.Draw(points, isPartial: interrupted, isLast: true);
        }
        log.Note(
            interrupted
                ? $"Interrupted. Partial results are in {folder.Location}; the same command resumes"
                : $"Results are in {folder.Location}"
        );
        return log.HasFailures ? ExitCode.Failed : ExitCode.Done;
    }

    private void Tick()
    {
        RunProgress progress = run.Progress;
        PassOnMessages();
        progressLine.Show(progress, Seconds);
        // Until there is a new trial, the folder's files hold all that could be published.
        if (progress.NewTrials == 0)
            return;
        saving.DoIfDue(() => checkpoint.Save());
        publishing.DoIfDue(() =>
        {
            List<PointResult> points = run.AllResults;
            checkpoint.Save();
            publisher.WriteTables(points, run.Targets, Facts(isPartial: true, progress), isLast: false);
            log.Keep(points.Where(point => point.StopReason != PointResult.Partial));
        });
        if (DrawsPlots)
            drawing.DoIfDue(() => publisher.Draw(run.AllResults, isPartial: true, isLast: false));
    }

    private void PassOnMessages()
    {
        foreach (RunMessage message in run.TakeMessages())
            (message.IsWarning ? log.Warn : (Action<string>)log.Note)(message.Text);
    }

    private RunFacts Facts(bool isPartial, RunProgress progress) =>
        new(isPartial, started, Seconds, progress.NewTrials, settings.Threads, VectorWidths.Best);
}
