using CcsrSim.Cli.Terminal;
using CcsrSim.Experiments;
using CcsrSim.Input;
using CommandLine;

namespace CcsrSim.Cli.Commands;

[Verb("validate")]
internal sealed class ValidateCommand : ExperimentCommand
{
    [Value(0, MetaName = "CONFIG...", Required = true, HelpText = "Experiment files; - is standard input.")]
    public IEnumerable<string> Configs { get; set; } = [];

    public override ExitCode Execute(Output output, CancellationToken cancellation)
    {
        foreach (Experiment experiment in Load(Configs, output, cancellation))
        {
            TextTable.Write(
                output.Results,
                experiment.Points,
                ("curve", true, point => point.Curve.Label),
                ("protocol", true, point => point.Curve.Protocol.Name),
                ("rounds", false, point => $"{point.Curve.Rounds}"),
                ("method", true, point => point.Curve.Method),
                ("Eb/N0", false, point => $"{point.EbN0Db:0.###}"),
                ("Es/N0", false, point => $"{point.EsN0Db:0.###}"),
                ("threshold", false, point =>
                    point.Threshold.Search == ThresholdSearch.None
                        ? $"{point.Threshold.Value}"
                        : $"{point.Threshold.Search}".ToLowerInvariant()
                ),
                ("code (n,k)", true, point => point.Curve.Link.Code is { } code ? $"({code.Length},{code.InformationBits})" : "")
            );
            output.Results.WriteLine(
                $"{experiment.Name} is valid: {UserText.Counted(experiment.Points.Count, "point")}"
            );
        }
        return ExitCode.Done;
    }
}
