using System.Diagnostics;
using System.Text.Json.Nodes;

namespace CcsrSim.Tests.Cli;

public sealed class UnixTheoryAttribute : TheoryAttribute
{
    public UnixTheoryAttribute() => Skip = OperatingSystem.IsWindows() ? "It sends POSIX signals." : null;
}

/// <summary>The real process, stopped by a signal. scripts/kill-test.py does the same with kill -9.</summary>
public class SignalTests
{
    [UnixTheory, InlineData("TERM", 143), InlineData("INT", 130)]
    public async Task ASignalLeavesPartialResultsThatAreMarked(string signal, int exitCode)
    {
        using var scratch = new Scratch();
        string config = scratch.Write("e.json", Document("'ebN0Db': 10, 'curves': [{}, { 'stop': { 'trials': 1e12 } }]"));
        // A shell's background job inherits an ignored SIGINT, which Perl puts back to its default.
        string[] command =
        [
            "-e",
            "$SIG{INT} = 'DEFAULT'; exec @ARGV",
            Path.Combine(AppContext.BaseDirectory, "CcsrSim"),
            config,
            "--out",
            scratch.Folder,
        ];
        using Process process = Process.Start(
            new ProcessStartInfo("perl", command) { RedirectStandardOutput = true, RedirectStandardError = true }
        );
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        try
        {
            while (!File.Exists(scratch["results.csv"]))
                await Task.Delay(50, patience.Token);
            Assert.Equal("errors", Assert.Single(Files.Table(scratch["results.csv"]))["stop_reason"]);
            await Process.Start("sh", ["-c", $"kill -{signal} {process.Id}"]).WaitForExitAsync(patience.Token);
            await process.WaitForExitAsync(patience.Token);
        }
        finally
        {
            process.Kill();
        }
        Assert.Equal(exitCode, process.ExitCode);
        Assert.Equal(["errors", "partial"], Files.Table(scratch["results.csv"]).Select(row => row["stop_reason"]));
        Assert.True((bool)JsonNode.Parse(File.ReadAllText(scratch["results.json"]))["partial"]);
        Assert.Contains("PARTIAL", File.ReadAllText(scratch["ber.svg"]));
    }
}
