using System.Globalization;
using CcsrSim.Cli.Terminal;
using CcsrSim.Experiments.Results;
using Serilog;
using Serilog.Core;

namespace CcsrSim.Cli;

/// <summary>A run's messages, which go to the user and to the log in its folder.</summary>
internal sealed class RunLog(string folder, Output output) : IDisposable
{
    public const string FileName = "ccsrsim.log";
    private readonly HashSet<PointResult> logged = [];
    private readonly Logger log = new LoggerConfiguration()
        .WriteTo.File(Path.Combine(folder, FileName), formatProvider: CultureInfo.InvariantCulture, fileSizeLimitBytes: 100 << 20)
        .CreateLogger();

    public bool HasFailures { get; private set; }

    public void Note(string message)
    {
        log.Information("{Note:l}", message);
        output.Note(message);
    }

    public void Warn(string message)
    {
        Keep(message);
        output.Warning(message);
    }

    public void Fail(string message)
    {
        HasFailures = true;
        log.Error("{Error:l}", message);
        output.Error(message);
    }

    /// <summary>Logs a warning that the user has seen already.</summary>
    public void Keep(string warning) => log.Warning("{Warning:l}", warning);

    public void Keep(Exception error) => log.Error(error, "The run failed");

    /// <summary>Logs how each point ended, once.</summary>
    public void Keep(IEnumerable<PointResult> ended)
    {
        foreach (PointResult point in ended.Where(point => point.Metrics.Count > 0 && logged.Add(point)))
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

    public void Dispose() => log.Dispose();
}
