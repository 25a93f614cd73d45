using System.Text.Json.Nodes;
using System.Xml.Linq;
using CcsrSim.Experiments.Storage;

namespace CcsrSim.Tests.Cli;

public sealed class CommandTests : IDisposable
{
    private const string Small = "'ebN0Db': [10, 70], 'rounds': [1, 2], 'stop': { 'trials': 300 }, 'plots': [{ 'y': 'ber' }]";
    private readonly Scratch scratch = new();
    private string results,
        messages;

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void ARunWritesItsTableResultsLogAndPlots()
    {
        Assert.Equal(0, Run("--set", "seed=3", Config(Small), "--out", scratch["out"], "--threads", "3"));
        Assert.Equal(Csv(Points(Small + ", 'seed': 3")), Read("out/results.csv"));
        Assert.Matches(@"CC, 2 rounds +70 +300 +<\d", results);
        Assert.Contains("4 points", Read("out/ccsrsim.log"));

        JsonNode json = JsonNode.Parse(Read("out/results.json"));
        Assert.Equal(
            (1, 512, 300, false),
            (
                (int)json["formatVersion"],
                (int)json["experiment"]["ofdm"]["subcarriers"],
                (int)json["points"][3]["counts"]["trials"],
                (bool)json["partial"]
            )
        );
        Assert.StartsWith("%PDF", Read("out/ber.pdf"));
        Assert.Equal("PNG", Read("out/ber.png")[1..4]);
        Assert.Contains("no errors: 95% upper limit", SvgText("out/ber.svg"));
        Assert.Matches(@"\n1 70 nan nan nan \d", Read("out/ber.dat"));
    }

    [Theory]
    [
        InlineData("", "missing"),
        InlineData("absent.json", "no such file"),
        InlineData("valdate CONFIG", "did you mean \"validate\"")
    ]
    [
        InlineData("CONFIG --thread 2", "did you mean --threads"),
        InlineData("CONFIG --threads 0", "--threads: expected"),
        InlineData("CONFIG --threads x", "--threads")
    ]
    [
        InlineData("CONFIG --shard 2/2", "--shard: expected I/N"),
        InlineData("CONFIG --set", "needs PATH=VALUE"),
        InlineData("CONFIG --out", "needs a value")
    ]
    [
        InlineData("CONFIG CONFIG", "two experiments are named"),
        InlineData("CONFIG --out CONFIG", "not writable"),
        InlineData("merge CONFIG absent", "no such folder")
    ]
    [
        InlineData("plot absent", "no such file"),
        InlineData("plot CONFIG", "not a result file"),
        InlineData("validate CONFIG --set rounds=0", "rounds: expected")
    ]
    [
        InlineData("CONFIG --format xml", "expected table, csv or json"),
        InlineData("- -", "name it once"),
        InlineData("slurm CONFIG", "--shards is missing"),
        InlineData("slurm CONFIG --shards 0", "--shards: expected"),
        InlineData("slurm - --shards 2", "in a file"),
        InlineData("slurm CONFIG --shards 2 --sbatch", "needs OPTION"),
        InlineData("slurm CONFIG --shards 2 --set rounds=0", "rounds: expected")
    ]
    public void BadUsageExitsWith2(string arguments, string message)
    {
        Assert.Equal(
            2,
            Run([
                .. arguments
                    .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                    .Select(word => word == "CONFIG" ? Config(Small) : word),
            ])
        );
        Assert.Contains(message, messages);
        Assert.Empty(results);
    }

    [
        Theory,
        InlineData("--help", "--shard"),
        InlineData("plot --help", "--y-axis"),
        InlineData("help merge", "DIR..."),
        InlineData("--version", "CcsrSim 1.")
    ]
    public void HelpGoesToStandardOutput(string arguments, string text)
    {
        Assert.Equal(0, Run(arguments.Split(' ')));
        Assert.Contains(text, results);
    }

    [Fact]
    public void TheExamplesAreWrittenOutAndValidate()
    {
        Assert.Equal(0, Run("examples", scratch.Folder));
        Assert.Equal(0, Run("validate", scratch["fig8.json"]));
        Assert.Contains("84 points", results);
    }

    [Fact]
    public void ShardsMergeWithALostOneAndARepeatedOne()
    {
        Assert.All(new[] { 0, 2 }, shard =>
            Assert.Equal(0, Run(Config(Small), "--shard", $"{shard}/3", "--out", scratch[$"{shard}"]))
        );
        Assert.Equal(
            0,
            Run(
                "merge",
                Config(Small),
                scratch["0"],
                scratch["1"],
                scratch["2"],
                scratch["2"],
                "--out",
                scratch["all"],
                "--no-plots"
            )
        );
        Assert.Equal(Csv(Points(Small)), Read("all/results.csv"));
        Assert.Contains("it has no checkpoint", messages);
        Assert.Contains("396 new trials", messages);
    }

    [Fact]
    public void PlotRedrawsAndOverlaysStoredResults()
    {
        Run(Config(Small), scratch.Write("other.json", Document("'ebN0Db': [0, 9], 'method': 'exact'")), "--out", scratch.Folder);
        string drawn = Read("e/ber.svg");
        File.Delete(scratch["e/ber.svg"]);
        Assert.Equal(0, Run("plot", scratch["e"]));
        Assert.Equal(drawn.Length, Read("e/ber.svg").Length);
        Assert.Equal(0, Run("plot", scratch["e"], scratch["other"], "--y-axis", "throughput"));
        Assert.Superset(
            new HashSet<string> { "e: CC, 2 rounds", "other: CC, 1 round, exact" },
            SvgText("e/overlay-throughput.svg").ToHashSet()
        );
    }

    [Fact]
    public void ASecondRunOnAFolderIsRefused()
    {
        using var first = new OutputFolder(scratch["out"]);
        Assert.Equal(2, Run(Config(Small), "--out", scratch["out"]));
        Assert.Contains("another run is using this folder", messages);
    }

    [Fact]
    public void LabelsStayText()
    {
        Assert.Equal(
            0,
            Run(
                Config(@"'ebN0Db': 1, 'stop': { 'trials': 9 }, 'curves': [{ 'label': '=1,<b>&\\input{x}_{y}%\u001b[2J' }]"),
                "--out",
                scratch["out"]
            )
        );
        Assert.Equal(@"'=1,<b>&\input{x}_{y}% [2J", Files.Table(scratch["out/results.csv"])[0]["curve"]);
        Assert.Contains(SvgText("out/ber.svg"), text =>
            text.StartsWith(@"=1,<b>&\input{x}_", StringComparison.Ordinal) && text.EndsWith("[2J", StringComparison.Ordinal)
        );
        Assert.Contains(@"=1,$<$b$>$\&\textbackslash{}input\{x\}\_\{y\}\%", Read("out/ber.tex"));
        Assert.DoesNotContain('\u001b', results);
    }

    [Theory]
    [InlineData(
        "'ebN0Db': -100, 'method': 'bound', 'modulation': '256-QAM', "
            + "'plots': [{ 'y': 'throughput', 'scale': 'log' }, { 'y': 'ber' }]"
    )]
    [InlineData(
        "'ebN0Db': -50, 'stop': { 'trials': 1 }, 'plots': [{ 'y': 'fer' }, { 'y': 'resent_fraction' }, { 'y': 'ber', 'yMin': 5 }]"
    )]
    [InlineData("'ebN0Db': [1, 2], 'protocol': 'ccsr', 'threshold': { 'from': 0, 'to': 40 }, 'method': 'exact'")]
    public void AwkwardDataStillPlots(string settings)
    {
        Assert.Equal(0, Run(Config(settings), "--out", scratch["out"]));
        Assert.All(Directory.GetFiles(scratch["out"], "*.svg"), path => Assert.DoesNotContain("NaN", File.ReadAllText(path)));
    }

    private int Run(params string[] arguments)
    {
        (int code, results, messages) = Tool.Run(arguments);
        return code;
    }

    private string Config(string settings) => scratch.Write("e.json", Document(settings));

    private string Read(string name) => File.ReadAllText(scratch[name]);

    private IEnumerable<string> SvgText(string name) =>
        XDocument.Parse(Read(name)).Descendants().Where(node => node.Name.LocalName == "text").Select(node => node.Value);
}
