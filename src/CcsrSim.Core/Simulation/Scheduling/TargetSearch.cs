using CcsrSim.Statistics;

namespace CcsrSim.Simulation.Scheduling;

/// <summary>Where an error rate crosses a value, or why that was not found.</summary>
/// <param name="SnrDb">Null if the search has no answer.</param>
/// <param name="Shortfall">Null if the tolerance was met.</param>
internal sealed record TargetOutcome(Estimate? SnrDb, TargetShortfall? Shortfall);

internal enum TargetShortfall
{
    BelowBracket,
    AboveBracket,
    OutOfTrials,
}

/// <summary>
/// Finds the SNR at which an error rate has a value. A few errors at each of some SNRs bisect the bracket. Then a pair of SNRs
/// straddles the crossing and closes in on it, with more trials at each step, until a line through their log-odds places it
/// within the tolerance. The last pair takes most of the trials, and they count as if one point at the crossing had had them.
/// </summary>
/// <param name="measure">Makes a measurement at an SNR with a number of trials, whose draws differ with each visit.</param>
internal sealed class TargetSearch(
    TargetRule rule,
    double value,
    (double Low, double High) bracket,
    Func<double, long, int, Measurement> measure
)
{
    private const int FirstTrials = 8,
        MaxPairs = 200;

    /// <summary>The errors that place a probe in a bisection, and the least that an answer may rest on.</summary>
    private const double FewErrors = 4,
        EnoughErrors = 24;

    /// <summary>
    /// The pair lies at most this many half-widths of the interval from the crossing, and this far in log-odds. Closer, the
    /// slope is too uncertain; further, the curve's bend would bias the line.
    /// </summary>
    private const double SpanPerWidth = 3,
        SpanInLogOdds = 0.9;

    /// <summary>By this a step narrows the interval at most, so that the next pair still straddles the crossing.</summary>
    private const double Narrowing = 3;

    private readonly Dictionary<double, Probe> probes = [];
    private TrialShape? shape;

    /// <summary>Null until the search has ended.</summary>
    public TargetOutcome? Outcome { get; private set; }

    /// <summary>The best answer so far.</summary>
    public Estimate? SoFar { get; private set; }

    public long Trials { get; private set; }

    /// <summary>A guess at the trials of the steps after the present one.</summary>
    public double TrialsLater { get; private set; }

    private bool IsWeighted => shape!.MaxWeight > 1;

    private bool HasTrialsLeft => Trials < rule.MaxTrials;

    public IEnumerable<Measurement[]> Steps()
    {
        (double low, double high) = bracket;
        double? near = null;
        for (int probe = 0; near is null && Outcome is null; probe++)
        {
            bool isEnd = probe < 2;
            double snr = isEnd ? (probe == 0 ? low : high) : Snapped((low + high) / 2);
            Side? side;
            while ((side = SideOf(snr, isEnd)) is null && HasTrialsLeft)
                yield return Visit([snr], NextTrials(snr));

            if (side is null)
                Outcome = new(null, TargetShortfall.OutOfTrials);
            else if (isEnd && side == (probe == 0 ? Side.Under : Side.Over))
                Outcome = new(null, probe == 0 ? TargetShortfall.BelowBracket : TargetShortfall.AboveBracket);
            else if (side == Side.Near || high - low <= Math.Min(rule.ToleranceDb, 0.05))
                near = snr;
            else
                (low, high) = side == Side.Over ? (snr, high) : (low, snr);
        }
        foreach (Measurement[] pair in near is double start ? CloseIn(start, Math.Min((high - low) / 4, 2)) : [])
            yield return pair;
    }

    private IEnumerable<Measurement[]> CloseIn(double centre, double span)
    {
        double wanted = Math.Max(probes[centre].Trials, FirstTrials);
        for (int step = 0; step < MaxPairs && HasTrialsLeft; step++)
        {
            span = Math.Clamp(span, 10 * Lattice, bracket.High - bracket.Low + 10 * Lattice);
            (double left, double right) = (Snapped(centre - span), Snapped(centre + span));
            double had = Math.Min(TrialsAt(left), TrialsAt(right));
            yield return Visit([left, right], Math.Max(wanted - had, had / 10));
            wanted = Math.Min(TrialsAt(left), TrialsAt(right));

            List<LogOddsLine.Sample> window =
            [
                .. probes.Where(probe => Math.Abs(probe.Key - centre) <= 1.3 * span).OrderBy(probe => probe.Key).Select(SampleOf),
            ];
            double errors = window.Sum(sample => sample.Errors);
            if (errors < 2 * FewErrors || LogOddsLine.Through(window) is not { } line || line.Crossing(value) is not Estimate found)
            {
                (Side? leftSide, Side? rightSide) = (SideOf(left, surely: true), SideOf(right, surely: true));
                if (leftSide == Side.Under && left <= bracket.Low || rightSide == Side.Over && right >= bracket.High)
                {
                    Outcome = new(null, leftSide == Side.Under ? TargetShortfall.BelowBracket : TargetShortfall.AboveBracket);
                    yield break;
                }
                (centre, span, wanted) = (leftSide, rightSide) switch
                {
                    (Side.Under, _) => (Inside(centre - 2 * span), 1.5 * span, wanted),
                    (_, Side.Over) => (Inside(centre + 2 * span), 1.5 * span, wanted),
                    (Side.Over, _) when ErrorsAt(right) < 1 && ErrorsAt(left) >= 3 * FewErrors && RateAt(left) > 3 * value =>
                        (centre, span / 2, wanted),
                    _ when errors >= EnoughErrors && LogOddsLine.Of(RateAt(left)) - LogOddsLine.Of(RateAt(right)) < SpanInLogOdds => (centre, 2 * span, wanted),
                    _ => (centre, span, 2 * wanted),
                };
                continue;
            }

            double width = (found.High - found.Low) / 2,
                widest = SpanInLogOdds / -line.Slope,
                lacking = (IsWeighted ? 2 * StopRule.TrustedEvents : EnoughErrors) / errors;
            bool isSound = Math.Abs(found.Value - centre) <= span && span <= 1.6 * Math.Min(widest, SpanPerWidth * rule.ToleranceDb);
            bool isOutside = found.Value < bracket.Low || found.Value > bracket.High;
            SoFar = isOutside ? null : found;
            if (width <= rule.ToleranceDb && isSound && lacking <= 1 || isOutside && IsClearOfBracket(found, centre))
            {
                Outcome = new(
                    SoFar,
                    !isOutside ? null
                        : found.Value < bracket.Low ? TargetShortfall.BelowBracket
                        : TargetShortfall.AboveBracket
                );
                yield break;
            }

            // The trials that a width needs follow from the noise at the centre; a tenth more allows for the slope's.
            double noise = line.HalfWidthAt(centre),
                inWindow = window.Sum(sample => sample.Trials);
            double TrialsFor(double halfWidth) => 1.1 * inWindow * Math.Max(noise / halfWidth * (noise / halfWidth), lacking) / 2;
            double nextWidth = Math.Max(rule.ToleranceDb, Math.Min(width / Narrowing, noise)),
                nextSpan = Math.Min(widest, SpanPerWidth * nextWidth);
            bool stays = Math.Abs(found.Value - centre) <= span * 0.6 && span <= 1.5 * nextSpan && span >= nextSpan / 1.5;
            wanted = Math.Max(TrialsFor(nextWidth) - (stays ? inWindow / 2 - wanted : 0), FirstTrials);
            TrialsLater = nextWidth > rule.ToleranceDb ? Math.Min(2.3 * TrialsFor(rule.ToleranceDb), rule.MaxTrials) : 0;
            if (!stays)
                (centre, span) = (Inside(Math.Clamp(found.Value, centre - 3 * span, centre + 3 * span)), nextSpan);
        }
        Outcome = new(SoFar, TargetShortfall.OutOfTrials);
    }

    private bool IsClearOfBracket(Estimate found, double centre) =>
        centre <= bracket.Low && found.High < bracket.Low || centre >= bracket.High && found.Low > bracket.High;

    /// <summary>Which side of the value a probe's rate is on; null while that needs more trials.</summary>
    /// <param name="surely">Whether the interval must say so. A wrong guess in a bisection only costs the pair a step.</param>
    private Side? SideOf(double snr, bool surely)
    {
        if (!probes.TryGetValue(snr, out Probe? probe))
            return null;
        Estimate rate = rule.Metric.Of(probe.Tally, shape!);
        double errors = ErrorsAt(snr),
            enough = (surely ? 3 : 1) * (IsWeighted ? 3 : 1) * FewErrors;
        // Weights let a probe see its errors in about as many trials as the others did, however rare they are.
        bool isQuiet = IsWeighted && errors == 0 && probe.Trials >= 10_000;
        double margin = surely ? 1 : 2;
        if (isQuiet || rate.High * (IsWeighted && errors < enough ? 100 : 1) < Math.Min(margin * value, (1 + value) / 2))
            return rate.Value < value ? Side.Under : Side.Near;
        if (rate.Low > value)
            return Side.Over;
        return errors < enough ? null
            : surely || Math.Abs(LogOddsLine.Of(rate.Value) - LogOddsLine.Of(value)) < SpanInLogOdds ? Side.Near
            : rate.Value > value ? Side.Over
            : Side.Under;
    }

    private double NextTrials(double snr) =>
        !probes.TryGetValue(snr, out Probe? probe) ? FirstTrials
        : probe.Trials * (rule.Metric.Of(probe.Tally, shape!).High > 16 * value && ErrorsAt(snr) == 0 ? 3 : 0.5);

    /// <summary>The measurements join their probes when the search goes on.</summary>
    private Measurement[] Visit(double[] snrs, double trials)
    {
        long count = (long)Math.Ceiling(Math.Clamp(trials, 1, Math.Max((double)(rule.MaxTrials - Trials) / snrs.Length, 1)));
        Trials += count * snrs.Length;
        Measurement[] visits = [.. snrs.Select(snr => measure(snr, count, probes.GetValueOrDefault(snr)?.Visits.Count ?? 0))];
        shape = visits[0].Scenario.Shape;
        foreach ((double snr, Measurement visit) in snrs.Zip(visits))
            (probes.GetValueOrDefault(snr) ?? (probes[snr] = new())).Visits.Add(visit);
        return visits;
    }

    private LogOddsLine.Sample SampleOf(KeyValuePair<double, Probe> probe) =>
        new(probe.Key, probe.Value.Trials, RateAt(probe.Key), rule.Metric.VarianceOf(probe.Value.Tally, shape!), ErrorsAt(probe.Key));

    private double TrialsAt(double snr) => probes.GetValueOrDefault(snr)?.Trials ?? 0;

    private double RateAt(double snr) => rule.Metric.ValueOf(probes[snr].Tally, shape!);

    /// <summary>Near a rate of 1 it is the successes that tell.</summary>
    private double ErrorsAt(double snr) =>
        probes[snr].Tally.EffectiveEvents(rule.Metric.Errors) * (value > 0.5 && RateAt(snr) > 0.5 ? 1 / RateAt(snr) - 1 : 1);

    private double Inside(double snr) => Math.Clamp(snr, bracket.Low, bracket.High);

    private double Lattice => Math.Min(rule.ToleranceDb / 50, 0.001);

    private double Snapped(double snr) => Math.Round(snr / Lattice) * Lattice + 0.0;

    private enum Side
    {
        Over,
        Near,
        Under,
    }

    private sealed class Probe
    {
        public List<Measurement> Visits { get; } = [];

        public Tally Tally => Visits.Select(visit => visit.Decided).Aggregate((sum, tally) => sum + tally);

        public long Trials => Visits.Sum(visit => visit.Decided.TrialCount);
    }
}
