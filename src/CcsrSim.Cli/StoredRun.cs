using System.Diagnostics;
using System.Globalization;
using CcsrSim.Cli.Plotting;
using CcsrSim.Cli.Terminal;
using CcsrSim.Experiments;
using CcsrSim.Experiments.Results;
using CcsrSim.Experiments.Storage;
using CcsrSim.Input;
using CcsrSim.Simd;
using CcsrSim.Simulation.Scheduling;
using Serilog;
using Serilog.Core;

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
    public const string LogName = "ccsrsim.log";
    private const double SecondsPerSave = 1,
        SecondsPerPublication = 1;
    private static readonly TimeSpan TickInterval = TimeSpan.FromSeconds(0.2);

    private readonly Experiment experiment;
    private readonly OutputFolder folder;
    private readonly RunSettings settings;
    private readonly Output output;
    private readonly Logger log;
    private readonly Checkpoint checkpoint;
    private readonly ExperimentRun run;
    private readonly ProgressLine progressLine;
    private readonly DateTimeOffset started = DateTimeOffset.Now;
    private readonly Stopwatch clock = new();
    private readonly HashSet<PointResult> published = [];
    private double nextSave = SecondsPerSave,
        nextPublication;

    private StoredRun(
        Experiment experiment,
        OutputFolder folder,
        RunSettings settings,
        Output output,
        Logger log,
        CancellationToken cancellation
    )
    {
        (this.experiment, this.folder, this.settings, this.output, this.log) = (experiment, folder, settings, output, log);
        checkpoint = new(folder.Location, settings.Fresh, Warn);
        foreach (string other in settings.Imports.TakeWhile(_ => !cancellation.IsCancellationRequested))
            checkpoint.Import(other, Warn);
        run = new(experiment, checkpoint.Cache, settings.Shard, VectorWidths.Best, cancellation);
        progressLine = new(output);
    }

    private double Seconds => clock.Elapsed.TotalSeconds;

    public static ExitCode Execute(
        Experiment experiment,
        OutputFolder folder,
        RunSettings settings,
        Output output,
        CancellationToken cancellation
    )
    {
        using Logger log = new LoggerConfiguration()
            .WriteTo.File(folder.PathOf(LogName), formatProvider: CultureInfo.InvariantCulture, fileSizeLimitBytes: 100 << 20)
            .CreateLogger();
        try
        {
            return new StoredRun(experiment, folder, settings, output, log, cancellation).Execute();
        }
        catch (Exception error)
        {
            log.Error(error, "The run failed");
            throw;
        }
    }

    private ExitCode Execute()
    {
        bool resumes = checkpoint.Cache.Count > 0;
        Note(
            $"{experiment.Name}: {UserText.Counted(run.Progress.Points, "point")}, "
                + $"{UserText.Counted(settings.Threads, "thread")}, {(int)VectorWidths.Best}-bit vectors"
                + (settings.Shard.Count > 1 ? $", shard {settings.Shard.Index}/{settings.Shard.Count}" : "")
        );
        foreach (string warning in experiment.Warnings)
            log.Warning("{Warning:l}", warning);

        clock.Start();
        run.Execute(settings.Threads, TickInterval, Tick);
        checkpoint.Save();
        RunProgress progress = run.Progress;
        bool interrupted = progress.PointsDone < progress.Points;
        List<PointResult> points = run.AllResults;
        Publish(points, isPartial: interrupted || settings.Shard.Count > 1, progress);
        if (!interrupted)
            checkpoint.Save(compact: true);

        output.ClearProgress();
        ResultTable.Write(output.Results, [.. points.Where(point => point.Metrics.Count > 0)]);
        if (resumes && !checkpoint.Cache.HasBeenUseful)
            Warn(
                "the stored counts are from other settings, another matrix or another version; they are kept, but were not used"
            );
        Note(
            $"{ProgressLine.Count(progress.NewTrials)} new trials in {ProgressLine.Duration(Seconds)}"
                + (checkpoint.Cache.HasBeenUseful ? "; the rest came from stored counts" : "")
        );

        bool drawn = !settings.DrawPlots || settings.Shard.Count > 1 || Draw(points, interrupted);
        Note(
            interrupted
                ? $"Interrupted. Partial results are in {folder.Location}; the same command resumes"
                : $"Results are in {folder.Location}"
        );
        return drawn ? ExitCode.Done : ExitCode.Failed;
    }

    private bool Draw(List<PointResult> points, bool isPartial)
    {
        // Drawing is the peak of memory, so what a long run has gathered is given back first.
        checkpoint.Cache.Release();
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        var results = new StoredResults(experiment.Name, isPartial, experiment.Plots, points);
        return PlotFiles.Write([results], experiment.Plots, folder.Location, Warn, Fail);
    }

    private void Tick()
    {
        RunProgress progress = run.Progress;
        progressLine.Show(progress, Seconds);
        if (Seconds >= nextSave)
        {
            checkpoint.Save();
            nextSave = Seconds + SecondsPerSave;
        }
        if (Seconds >= nextPublication && progress.PointsDone > published.Count)
        {
            // However many points there are, rewriting their files takes at most a twentieth of the time.
            double before = Seconds;
            checkpoint.Save();
            Publish(run.FinishedResults, isPartial: true, progress);
            nextPublication = Seconds + Math.Max(SecondsPerPublication, published.Count > 1000 ? 20 * (Seconds - before) : 0);
        }
    }

    private void Publish(List<PointResult> points, bool isPartial, RunProgress progress)
    {
        folder.WriteResults(
            experiment,
            points,
            new(isPartial, started, Seconds, progress.NewTrials, settings.Threads, VectorWidths.Best)
        );
        foreach (PointResult point in points.Where(point => point.Metrics.Count > 0 && published.Add(point)))
        {
            log.Information(
                "{Curve:l} at {EbN0Db} dB, threshold {Threshold}: {Trials} trials in {Seconds:0.000} s, ended by {Reason:l}",
                point.Curve,
                point.EbN0Db,
                point.Threshold,
                point.Trials ?? 0,
                point.Seconds,
                point.StopReason ?? "formula"
            );
        }
    }

    private void Note(string message)
    {
        log.Information("{Note:l}", message);
        output.Note(message);
    }

    private void Warn(string message)
    {
        log.Warning("{Warning:l}", message);
        output.Warning(message);
    }

    private void Fail(string message)
    {
        log.Error("{Error:l}", message);
        output.Error(message);
    }
}
