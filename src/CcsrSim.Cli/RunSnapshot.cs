using CcsrSim.Experiments;
using CcsrSim.Experiments.Results;

namespace CcsrSim.Cli;

/// <summary>All that a run has found so far.</summary>
internal sealed record RunSnapshot(
    Experiment Experiment,
    IReadOnlyList<PointResult> Points,
    IReadOnlyList<TargetResult> Targets,
    RunFacts Facts
)
{
    public StoredResults AsStored => new(Experiment.Name, Facts.IsPartial, Experiment.Plots, Points) { Targets = Targets };

    public void WriteJson(Stream stream) => ResultsJson.Write(stream, Experiment, Points, Facts, Targets);
}
