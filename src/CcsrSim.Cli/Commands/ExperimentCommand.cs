using CcsrSim.Cli.Terminal;
using CcsrSim.Experiments;
using CcsrSim.Input;
using CommandLine;

namespace CcsrSim.Cli.Commands;

/// <summary>A command that reads experiment files.</summary>
internal abstract class ExperimentCommand : ICommand
{
    [Option(
        "set",
        MetaValue = "PATH=VALUE",
        HelpText = "Change a setting, as in stop.errors=1000 or curves[0].rounds=2. May be repeated."
    )]
    public IEnumerable<string> Overrides { get; set; } = [];

    public abstract ExitCode Execute(Output output, CancellationToken cancellation);

    /// <summary>Reads all the files before any work starts, and reports the mistakes of all of them together.</summary>
    protected List<Experiment> Load(IEnumerable<string> paths, Output output)
    {
        List<Experiment> experiments = [];
        List<string> problems = [];
        foreach (string path in paths)
        {
            try
            {
                experiments.Add(Experiment.Load(path, Overrides, []));
            }
            catch (InvalidInputException error)
            {
                problems.AddRange(error.Problems);
            }
        }
        foreach (string warning in experiments.SelectMany(experiment => experiment.Warnings))
            output.Warning(warning);
        return problems.Count == 0 ? experiments : throw new InvalidInputException([.. problems.Distinct()]);
    }
}
