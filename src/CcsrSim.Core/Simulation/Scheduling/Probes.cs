using CcsrSim.Statistics;

namespace CcsrSim.Simulation.Scheduling;

/// <summary>The trials of one search, by SNR.</summary>
/// <param name="measure">Makes a measurement at an SNR with a number of trials, whose draws differ with each visit.</param>
internal sealed class Probes(TargetRule rule, Func<double, long, int, Measurement> measure)
{
    private readonly SortedList<double, List<Measurement>> visits = [];
    private TrialShape? shape;

    /// <summary>The trials that have been asked for.</summary>
    public long Trials { get; private set; }

    public bool HasTrialsLeft => Trials < rule.MaxTrials;

    public bool AreWeighted => shape!.MaxWeight > 1;

    /// <summary>More trials at each of some SNRs, as far as the limit allows. They count once they have been run.</summary>
    public Measurement[] Visit(double[] snrs, double trials)
    {
        long count = (long)Math.Ceiling(Math.Clamp(trials, 1, Math.Max((double)(rule.MaxTrials - Trials) / snrs.Length, 1)));
        Trials += count * snrs.Length;
        Measurement[] step = [.. snrs.Select(snr => VisitOne(snr, count))];
        shape = step[0].Scenario.Shape;
        return step;
    }

    public long TrialsAt(double snr) => visits.GetValueOrDefault(snr)?.Sum(visit => visit.Decided.TrialCount) ?? 0;

    public Estimate RateAt(double snr) => rule.Metric.Of(TallyAt(snr), shape!);

    public LogOddsLine.Sample At(double snr)
    {
        Tally tally = TallyAt(snr);
        return new(
            snr,
            tally.TrialCount,
            rule.Metric.ValueOf(tally, shape!),
            rule.Metric.VarianceOf(tally, shape!),
            tally.EffectiveEvents(rule.Metric.Errors)
        );
    }

    public List<LogOddsLine.Sample> Around(double centre, double reach) =>
        [.. visits.Keys.Where(snr => Math.Abs(snr - centre) <= reach).Select(At)];

    private Measurement VisitOne(double snr, long trials)
    {
        List<Measurement> earlier = visits.GetValueOrDefault(snr) ?? (visits[snr] = []);
        earlier.Add(measure(snr, trials, earlier.Count));
        return earlier[^1];
    }

    private Tally TallyAt(double snr) => visits[snr].Select(visit => visit.Decided).Aggregate((sum, tally) => sum + tally);
}
