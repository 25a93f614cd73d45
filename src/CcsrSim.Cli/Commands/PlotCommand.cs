using System.Text.Json.Nodes;
using CcsrSim.Cli.Plotting;
using CcsrSim.Cli.Storage;
using CcsrSim.Cli.Terminal;
using CcsrSim.Experiments.Results;
using CcsrSim.Experiments.Settings;
using CcsrSim.Experiments.Storage;
using CcsrSim.Input;
using CommandLine;

namespace CcsrSim.Cli.Commands;

[Verb("plot")]
internal sealed class PlotCommand : ICommand
{
    [Value(0, MetaName = "DIR...", Required = true, HelpText = "Folders with a results.json.")]
    public IEnumerable<string> Folders { get; set; } = [];

    [Option(
        "out",
        MetaValue = "DIR",
        HelpText = "Where to draw. The default is the first folder; an overlay's files there start with overlay-."
    )]
    public string? Out { get; set; }

    [Option("y-axis", MetaValue = "COLUMN", HelpText = "Draw this column, such as throughput, instead of the stored plots.")]
    public string? Y { get; set; }

    [Option("x-axis", MetaValue = "COLUMN", HelpText = "With --y-axis: ebn0_db, esn0_db or threshold.")]
    public string? X { get; set; }

    [Option("quiet", HelpText = "Print no notes.")]
    public bool Quiet { get; set; }

    public ExitCode Execute(Output output, CancellationToken cancellation)
    {
        output.IsQuiet = Quiet;
        string[] folders = [.. Folders.Select(path => File.Exists(path) ? Path.GetDirectoryName(Path.GetFullPath(path))! : path)];
        List<StoredResults> runs = [.. Folders.Select(StoredResults.Load)];
        if (runs.DistinctBy(run => run.Name).Count() < runs.Count)
            runs =
            [
                .. runs.Zip(folders, (run, folder) => run with { Name = UserText.Printable(new DirectoryInfo(folder).Name) }),
            ];

        IEnumerable<PlotSettings> plots =
            Y is null && X is null ? runs.SelectMany(run => run.Plots).DistinctBy(plot => plot.Name) : [];
        if (!plots.Any())
        {
            string errorRate = runs.Any(run => run.Points.Any(point => point.IsFormula)) ? "residual_ber" : "ber";
            plots = PlotSettings.Parse(
                new JsonArray(new JsonObject { ["x"] = X ?? "snr", ["y"] = Y ?? errorRate }).ToJsonString(),
                "--x-axis and --y-axis"
            );
        }
        if (runs.Count > 1 && Out is null)
            plots = plots.Select(plot => plot with { Name = $"overlay-{plot.Name}" });

        // No lock is taken: a run that is still going on may be plotted.
        string target = Out ?? folders[0];
        OutputFolder.EnsureWritable(target);
        StoredResults? own = runs.Count == 1 && Out is null ? runs[0] : null;
        bool drawn = ExtraPlots.Save(PlotFiles.Of(runs, plots, output.Warning), target, own, output);
        output.Note($"Plots are in {target}");
        return drawn ? ExitCode.Done : ExitCode.Failed;
    }
}
