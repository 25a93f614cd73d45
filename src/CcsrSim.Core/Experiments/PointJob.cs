using CcsrSim.Analysis;
using CcsrSim.Experiments.Results;
using CcsrSim.Randomness;
using CcsrSim.Simd;
using CcsrSim.Simulation;
using CcsrSim.Simulation.Scheduling;
using CcsrSim.Statistics;

namespace CcsrSim.Experiments;

/// <summary>Computes one point: it settles the threshold, then evaluates the formula or measures.</summary>
/// <param name="share">This machine's part of the measurement.</param>
internal sealed class PointJob(Point point, Share share, CountCache cache) : IJob
{
    private IEnumerator<Measurement[]>? steps;
    private Measurement[] current = [];
    private Measurement? final;
    private double? threshold;
    private int finishedSteps;

    /// <summary>Null until the point is done.</summary>
    public PointResult? Result { get; private set; }

    /// <summary>What is known of the point now.</summary>
    public PointResult ResultSoFar =>
        Result
        ?? (
            final is null ? PointResults.NotStarted(point) : PointResults.FromCounts(point, threshold, final, PointResult.Partial)
        );

    public long NewTrials
    {
        get => field + current.Sum(measurement => measurement.NewTrials);
        private set;
    }

    /// <summary>A guess at how much of it is done, from 0 to 1. Most of a searched point's work is the search.</summary>
    public double Progress =>
        Result is not null ? 1
        : point.Threshold.Search != ThresholdSearch.Simulated ? final?.Progress ?? 0
        : final is null ? Math.Min(finishedSteps * 0.12, 0.8)
        : 0.8 + 0.2 * final.Progress;

    public IReadOnlyList<Measurement>? NextStep()
    {
        steps ??= Steps().GetEnumerator();
        finishedSteps += current.Length > 0 ? 1 : 0;
        (NewTrials, current) = (NewTrials, []);
        if (steps.MoveNext())
            return current = steps.Current;
        (steps, final) = (null, null);
        return null;
    }

    private IEnumerable<Measurement[]> Steps()
    {
        Curve curve = point.Curve;
        RandomKey random = Scenario.RandomFor(curve.Seed, point.EbN0Db);
        threshold =
            point.Threshold.Search == ThresholdSearch.Analytic
                ? AnalyticThreshold.Find(Formulas(exact: false), curve.Rounds, point.Threshold.Range)
                : point.Threshold.Value;
        if (point.Threshold.Search == ThresholdSearch.Simulated)
        {
            // The search has draws of its own, so the luck that made a threshold win is not in the reported point.
            var race = new ThresholdRace(point.Threshold.Range, (candidate, trials) =>
                new(
                    ScenarioAt(candidate, random.For(Purpose.Search), importance: false),
                    StopRule.Exactly(trials),
                    Share.Whole,
                    cache
                )
            );
            foreach (Measurement[] heat in race.Steps())
                yield return heat;
            threshold = race.Best;
        }
        if (curve.MonteCarlo is not MonteCarlo monteCarlo)
        {
            Result = PointResults.FromFormula(point, threshold, Formulas(exact: curve.Method == "exact"));
            yield break;
        }
        final = new(ScenarioAt(threshold ?? 0, random, monteCarlo.Importance), monteCarlo.Stop, share, cache);
        yield return [final];
        Result = PointResults.FromCounts(point, threshold, final, share.Count > 1 ? "shard" : final.StopReason!);
    }

    private UncodedAnalysis Formulas(bool exact) =>
        new(point.Curve.Link.Constellation, PortableMath.FromDecibels(point.EsN0Db), point.Curve.Link.PayloadBits, exact);

    private Scenario ScenarioAt(double tau, RandomKey random, bool importance) =>
        new(
            point.Curve.Link,
            new(point.Curve.Protocol, point.Curve.Rounds, tau, point.Curve.MonteCarlo?.ForceAllRounds ?? false),
            point.EsN0Db,
            random,
            importance
        );
}
