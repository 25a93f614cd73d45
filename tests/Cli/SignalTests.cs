using System.Text.Json.Nodes;

namespace CcsrSim.Tests.Cli;

/// <summary>The real process, stopped by a signal. scripts/kill-test.py does the same with kill -9.</summary>
public sealed class SignalTests : IDisposable
{
    private const string Endless = "$CCSRSIM e.json --out . --threads 1";
    private readonly Scratch scratch = new();

    public SignalTests() =>
        scratch.Write(
            "e.json",
            Document("'ebN0Db': 10, 'curves': [{}, { 'seed': 2, 'stop': { 'trials': 1e12 } }], 'plots': [{ 'y': 'ber' }]")
        );

    private IEnumerable<string> StopReasons => Files.Table(scratch["results.csv"]).Select(row => row["stop_reason"]);

    public void Dispose() => scratch.Dispose();

    /// <summary>Writing to /dev/full fails, as writing to a terminal that has gone does.</summary>
    [UnixTheory, InlineData("TERM", 143, ""), InlineData("INT", 130, ""), InlineData("HUP", 129, ">/dev/full 2>&1")]
    public async Task ASignalLeavesPartialResultsThatAreMarked(string signal, int exitCode, string redirection)
    {
        using var process = new ToolProcess(scratch, $"exec {Endless} {(OperatingSystem.IsLinux() ? redirection : "")}");
        await process.WaitFor(() => File.Exists(scratch["results.csv"]) && StopReasons.Contains("errors"));
        await process.Signal(signal);
        Assert.Equal(exitCode, (await process.End()).ExitCode);
        Assert.Equal(["errors", "partial"], StopReasons);
        Assert.True((bool)JsonNode.Parse(File.ReadAllText(scratch["results.json"]))["partial"]);
        Assert.Contains("PARTIAL", File.ReadAllText(scratch["ber.svg"]));
    }

    /// <summary>Nobody writes to the pipe, so reading the experiment would never end.</summary>
    [UnixFact]
    public async Task TheFirstSignalEndsASlowSetUp()
    {
        using var process = new ToolProcess(
            scratch,
            "mkfifo slow.json; (exec 3>slow.json; touch opened; while kill -0 $$; do sleep 0.1; done) >&- 2>&- &"
                + "exec $CCSRSIM slow.json"
        );
        await process.WaitFor(() => File.Exists(scratch["opened"]));
        await process.Signal("INT");
        Assert.Equal(new(130, "", ""), await process.End());
    }

    /// <summary>The exit code is that of the first signal that is heeded.</summary>
    [UnixFact]
    public async Task ARunOutlivesAFileThatItCannotRewriteAndUnderNohupAHangUp()
    {
        Directory.CreateDirectory(scratch["results.csv"]);
        using var process = new ToolProcess(scratch, $"exec nohup {Endless} --no-plots");
        await process.WaitFor(() => File.Exists(scratch["results.json"]));
        await process.Signal("HUP");
        Directory.Delete(scratch["results.csv"]);
        await process.WaitFor(() => File.Exists(scratch["results.csv"]));
        await process.Signal("TERM");
        Tool run = await process.End();
        Assert.Equal(143, run.ExitCode);
        Assert.Single(run.Messages.Split('\n'), line => line.Contains("results.csv: cannot be written"));
        Assert.False(File.Exists(scratch["results.new.csv"]));
    }
}
