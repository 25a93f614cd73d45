using CcsrSim.Experiments.Settings;
using CcsrSim.Input;
using CommandLine;

namespace CcsrSim.Cli.Commands;

/// <summary>The options that run and merge share.</summary>
internal abstract class SimulatingCommand : ExperimentCommand
{
    [Option(
        "out",
        MetaValue = "DIR",
        HelpText = "The output folder. The default is results/<name>; several experiments go to DIR/<name>."
    )]
    public string? Out { get; set; }

    [Option("threads", MetaValue = "N", HelpText = "The default is one for each processor that this process may use.")]
    public int? Threads { get; set; }

    [Option("quiet", HelpText = "Print no progress or notes.")]
    public bool Quiet { get; set; }

    [Option("fresh", HelpText = "Start again. The folder's checkpoint is set aside as checkpoint.old.")]
    public bool Fresh { get; set; }

    [Option("no-plots", HelpText = "Draw no plots.")]
    public bool NoPlots { get; set; }

    protected RunSettings Settings =>
        Threads is < 1 or > Limits.Threads
            ? throw new InvalidInputException(
                "--threads",
                $"expected a whole number from 1 to {Limits.Threads}, but found {Threads}"
            )
            : new(Threads ?? Environment.ProcessorCount, Fresh, DrawPlots: !NoPlots);

    protected static string DefaultFolder(string name) => Path.Combine("results", name);
}
