using System.Text.RegularExpressions;
using CcsrSim.Cli.Terminal;
using CcsrSim.Experiments;
using CcsrSim.Experiments.Results;

namespace CcsrSim.Tests.Cli;

/// <summary>What a person sees of a run.</summary>
public sealed class DisplayTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void TheTableTellsTheFerAfterHarqFromThatOfAnAttempt()
    {
        Tool run = Run("'ebN0Db': -4.02, 'code': '802.11n-648-1/2', 'channel': 'awgn', 'rounds': 4, 'stop': { 'trials': 500 }");
        Dictionary<string, string> shown = FirstRow(run.Results),
            stored = Files.Table(scratch["results.csv"])[0];
        Assert.StartsWith($"{stored.Number("fer"):0.00e+00} ", shown["FER/attempt"]);
        Assert.StartsWith($"{stored.Number("residual_fer"):0.00e+00} ", shown["FER after HARQ"]);
    }

    [Theory]
    [InlineData("'esN0Db': 7, 'plots': [{ 'y': 'resent_fraction' }]", "Es/N0|trials|FER|resent fraction")]
    [InlineData("'ebN0Db': 7, 'plots': [], 'stop': { 'metric': 'ber', 'errors': 1, 'minTrials': 9 }", "Eb/N0|trials|FER|BER")]
    [InlineData("'ebN0Db': 7, 'method': 'exact', 'rounds': 2", "Eb/N0|BER after HARQ|throughput")]
    public void TheTableHasTheSnrAsTypedAndWhatIsPlottedOrStoppedOn(string settings, string headings)
    {
        Dictionary<string, string> row = FirstRow(Run(settings).Results);
        Assert.Equal(headings.Split('|'), row.Keys.Except(["curve", "stop"]));
        Assert.Equal("7", row[headings[..5]]);
    }

    [Fact]
    public void TargetsHaveATableWithTheGain()
    {
        string results = Run(
            "'ebN0Db': [0, 60], 'method': 'exact', 'rounds': [1, 2], 'target': { 'metric': 'residual_ber', 'value': 1e-4 }"
        ).Results;
        double[] snrs = [.. Files.Table(scratch["targets.csv"]).Select(row => row.Number("ebn0_db"))];
        Assert.Matches($@"2 rounds.* BER after HARQ 0.0001 +{snrs[1]:0.00} +\+{snrs[0] - snrs[1]:0.00} ", results);
    }

    [Theory]
    [InlineData("'modulation': '16-QAM'", "Link: uncoded, 2048 payload bits in 2048, 16-QAM")]
    [InlineData("'code': '802.11n-648-3/4'", "Link: n = 648, k = 486, rate sent 0.75 (486/648), 4-QAM, int8 decoder")]
    [InlineData("'code': '802.11n-648-1/2', 'protocol': 'ir', 'rounds': 2", "0.5 (324/648), in round 1 0.667 (324/486)")]
    [InlineData("'code': '802.11n-648-1/2', 'decoder': { 'precision': ['int8', 'float32'] }", "4-QAM, float32 decoder")]
    [InlineData("'code': { 'standard': 'NR', 'informationBits': 500, 'sentBits': 1000 }", "graph 2, Z = 64, n = 1000, k = 500,")]
    public void ARunNamesItsLink(string settings, string line)
    {
        Assert.Contains(line, Run($"'ebN0Db': 7, 'stop': {{ 'trials': 1 }}, {settings}").Messages);
        Assert.Contains(line, Tool.Run("validate", scratch["e.json"]).Results);
    }

    [Fact]
    public void AnyTableFitsItsWidthAndLosesNoCell() => Seeded.ForAllSeeds(100, random =>
        {
            int[] rows = [.. Enumerable.Range(0, random.Next(1, 6))];
            var columns = (
                from i in Enumerable.Range(0, random.Next(1, 15))
                let width = random.Next(8, 17)
                select new TextColumn<int>("h", row => $"({row},{i})".PadRight(width, '.'), IsValue: i > 1)
            ).ToList();
            string name = new('n', random.Next(1, 250));
            List<TableLine> lines = [.. TextTable.Lay(rows, row => name + row / 2, columns, 100).SelectMany(table => table)];

            Assert.All(lines, line => Assert.InRange(line.Text.Length, 1, 100));
            Assert.Contains(name, string.Concat(lines.Select(line => line.Text)));
            foreach ((int row, TextColumn<int> column) in rows.SelectMany(row => columns.Select(column => (row, column))))
                Assert.Contains(lines, line => line.Row == row && line.Text.Contains(column.Cell(row)));
        });

    [Fact]
    public void TheLiveTableFitsTheScreenAndFollowsTheWork()
    {
        Experiment experiment = Experiment.Parse(
            Document("'ebN0Db': [1, 2, 3, 4], 'rounds': [1, 2, 3], 'protocol': 'ccsr', 'threshold': [0.5, 1], 'method': 'exact'")
        );
        IReadOnlyList<PointResult> points = Simulator.Run(experiment, threads: 1);
        var table = new LiveTable(new(experiment));
        Seeded.ForAllSeeds(100, random =>
        {
            Point point = experiment.Points[random.Next(points.Count)];
            var room = new ScreenSize(random.Next(60, 140), random.Next(5, 60));
            List<LiveLine> lines = table.Lines(points, [new(point, null, IsTarget: false, Threads: 1, Fraction: 0.25)], room);
            Assert.InRange(lines.Count, 1, room.Height);
            int working = lines.IndexOf(Assert.Single(lines, line => line.Emphasis == Emphasis.Strong));
            Assert.Matches($" {point.EbN0Db} +{point.Threshold.Value} .* 25%$", lines[working].Text);
            Assert.StartsWith(point.Curve.Label, lines.Take(working + 1).Last(line => line.Text.StartsWith('C')).Text);
        });
    }

    /// <summary>The rule under the headings marks the columns.</summary>
    private static Dictionary<string, string> FirstRow(string table)
    {
        string[] lines = [.. table.Split('\n').Select(line => line.PadRight(TextTable.Width))];
        string Cell(int line, Match rule) => lines[line].Substring(rule.Index, rule.Length).Trim();
        return Regex.Matches(lines[1], "-+").ToDictionary(rule => Cell(0, rule), rule => Cell(2, rule));
    }

    private Tool Run(string settings)
    {
        Tool run = Tool.Run(scratch.Write("e.json", Document(settings)), "--out", scratch.Folder, "--no-plots");
        Assert.True(run.ExitCode == 0, run.Messages);
        return run;
    }
}
