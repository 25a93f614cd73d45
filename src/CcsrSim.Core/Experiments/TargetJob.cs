using CcsrSim.Randomness;
using CcsrSim.Simulation.Scheduling;
using CcsrSim.Statistics;

namespace CcsrSim.Experiments;

/// <summary>Finds the SNR at which a curve's error rate has one value.</summary>
/// <param name="first">A point of the curve, with the threshold to use.</param>
/// <param name="bracket">The least and the greatest SNR, in the form that the curve gives them in.</param>
internal sealed class TargetJob(Point first, double value, (double Low, double High) bracket, CountCache cache) : Job
{
    /// <summary>Halvings that take any bracket below the digits that are written.</summary>
    private const int Bisections = 50;
    private volatile TargetSearch? search;

    public Point First => first;

    public double Value => value;

    public (double Low, double High) Bracket => bracket;

    /// <summary>Null until the job is done.</summary>
    public TargetOutcome? Outcome { get; private set; }

    public Estimate? SnrSoFar => search?.SoFar;

    /// <summary>The trials that the search has asked for; null for a formula.</summary>
    public long? Trials { get; private set; }

    protected override double TrialsInLaterSteps => Math.Min(search?.TrialsLater ?? 0, Rule.MaxTrials);

    private TargetRule Rule => first.Curve.Target!;

    protected override IEnumerable<Measurement[]> Steps()
    {
        if (first.Curve.MonteCarlo is null)
        {
            Outcome = Solve();
            yield break;
        }
        var probes = new Probes(Rule, Measure);
        search = new(probes, value, Rule.ToleranceDb, bracket);
        foreach (Measurement[] step in search.Steps())
        {
            Trials = probes.Trials;
            yield return step;
        }
        (Outcome, search) = (search.Outcome, null);
    }

    /// <summary>
    /// Each visit has draws of its own. They follow from its trials too, so stored counts are always asked for whole.
    /// </summary>
    private Measurement Measure(double snr, long trials, int visit)
    {
        Point point = first.At(snr);
        RandomKey random = point.Random.For(Purpose.Search).Then(visit).Then(trials);
        return new(point.ScenarioAt(point.SettledThreshold(), random), StopRule.Exactly(trials), Share.Whole, cache);
    }

    private TargetOutcome Solve()
    {
        bool IsOver(double snr) => first.At(snr) is var point && point.FormulaBer(point.SettledThreshold()) > value;
        (double low, double high) = bracket;
        if (!IsOver(low) || IsOver(high))
            return new(null, IsOver(high) ? TargetShortfall.AboveBracket : TargetShortfall.BelowBracket);
        for (int i = 0; i < Bisections; i++)
            (low, high) = IsOver((low + high) / 2) ? ((low + high) / 2, high) : (low, (low + high) / 2);
        return new(new(high, high, high), null);
    }
}
