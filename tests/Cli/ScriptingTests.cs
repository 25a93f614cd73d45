using System.Text.Json.Nodes;

namespace CcsrSim.Tests.Cli;

/// <summary>Experiments on standard input, and results on standard output.</summary>
public sealed class ScriptingTests : IDisposable
{
    private const string Settings =
        "'ebN0Db': [5, 10], 'stop': { 'trials': 50 }, 'plots': [], 'curves': [{ 'label': 'τ, \\u0022a' }]";
    private readonly Scratch scratch = new();

    public ScriptingTests() => scratch.Write("e.json", Document(Settings));

    public void Dispose() => scratch.Dispose();

    [UnixFact]
    public async Task APipedExperimentGivesItsResultsAsUtf8InAnyLocale()
    {
        Tool run = await ToolProcess.Run(scratch, "cat e.json | LC_ALL=de_DE.ISO-8859-1 $CCSRSIM - --format csv --set seed=2");
        Assert.Equal(Csv(Points(Settings + ", 'seed': 2")), run.Results);
        Assert.Equal(run.Results, File.ReadAllText(scratch["results/experiment/results.csv"]));
    }

    [UnixTheory, InlineData("true", "standard input: it is empty"), InlineData("yes", "larger than the limit")]
    public async Task BadStandardInputIsRefused(string source, string message)
    {
        Tool run = await ToolProcess.Run(scratch, $"{source} | $CCSRSIM -");
        Assert.Equal((2, ""), (run.ExitCode, run.Results));
        Assert.Contains(message, run.Messages);
    }

    [Fact]
    public void JsonIsTheResultFile() =>
        Assert.Equal(
            Tool.Run(scratch["e.json"], "--format", "json", "--out", scratch.Folder).Results,
            File.ReadAllText(scratch["results.json"]).TrimEnd() + "\n"
        );

    [Fact]
    public void SeveralExperimentsGiveOneDocument()
    {
        string other = scratch.Write("f.json", Document("'ebN0Db': 3, 'method': 'exact', 'plots': []"));
        string Both(string format) => Tool.Run(scratch["e.json"], other, "--format", format, "--out", scratch.Folder).Results;

        Assert.Equal(["e", "f"], JsonNode.Parse(Both("json")).AsArray().Select(run => (string)run["experiment"]["name"]));
        var rows = Files.Table(scratch.Write("both.csv", Both("csv")));
        Assert.Equal(["e", "e", "f"], rows.Select(row => row["experiment"]));
        Assert.All(
            Files.Table(scratch["e/results.csv"]).Concat(Files.Table(scratch["f/results.csv"])).Zip(rows),
            pair => Assert.All(pair.First, cell => Assert.Equal(cell.Value, pair.Second[cell.Key]))
        );
    }
}
