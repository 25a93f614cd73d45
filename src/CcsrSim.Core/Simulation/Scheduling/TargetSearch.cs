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
internal sealed class TargetSearch(Probes probes, double value, double tolerance, (double Low, double High) bracket)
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

    private enum Side
    {
        Over,
        Near,
        Under,
    }

    /// <summary>Null until the search has ended.</summary>
    public TargetOutcome? Outcome { get; private set; }

    /// <summary>The best answer so far.</summary>
    public Estimate? SoFar { get; private set; }

    /// <summary>A guess at the trials of the steps after the present one.</summary>
    public double TrialsLater { get; private set; }

    private double Lattice => Math.Min(tolerance / 50, 0.001);

    public IEnumerable<Measurement[]> Steps()
    {
        (double low, double high) = bracket;
        Pair? pair = null;
        for (int probe = 0; pair is null && Outcome is null; probe++)
        {
            bool isEnd = probe < 2;
            double snr = isEnd ? (probe == 0 ? low : high) : Snapped((low + high) / 2);
            Side? side;
            while ((side = SideOf(snr, surely: isEnd)) is null && probes.HasTrialsLeft)
                yield return probes.Visit([snr], MoreTrials(snr));

            if (side is null)
                Outcome = new(null, TargetShortfall.OutOfTrials);
            else if (isEnd && side == (probe == 0 ? Side.Under : Side.Over))
                Outcome = new(null, probe == 0 ? TargetShortfall.BelowBracket : TargetShortfall.AboveBracket);
            else if (side == Side.Near || high - low <= Math.Min(tolerance, 0.05))
                pair = new(snr, Math.Min((high - low) / 4, 2), probes.TrialsAt(snr));
            else
                (low, high) = side == Side.Over ? (snr, high) : (low, snr);
        }
        double widest = bracket.High - bracket.Low + SpanPerWidth * tolerance;
        for (int step = 0; Outcome is null && step < MaxPairs && probes.HasTrialsLeft; step++)
        {
            pair = pair! with { Span = Math.Clamp(pair.Span, 10 * Lattice, widest) };
            (double left, double right) = (Snapped(pair.Centre - pair.Span), Snapped(pair.Centre + pair.Span));
            double had = Math.Min(probes.TrialsAt(left), probes.TrialsAt(right));
            yield return probes.Visit([left, right], Math.Max(pair.Trials - had, had / 10));
            pair = pair with { Trials = Math.Min(probes.TrialsAt(left), probes.TrialsAt(right)) };

            List<LogOddsLine.Sample> window = probes.Around(pair.Centre, 1.3 * pair.Span);
            double errors = window.Sum(Evidence);
            pair =
                errors >= 2 * FewErrors && LogOddsLine.Through(window) is { } line && line.Crossing(value) is Estimate found
                    ? CloseIn(pair, line, found, errors, window.Sum(sample => sample.Trials))
                    : Grope(pair, probes.At(left), probes.At(right), errors);
        }
        Outcome ??= new(SoFar, TargetShortfall.OutOfTrials);
    }

    /// <summary>Ends the search if the crossing is well enough placed, and otherwise plans a closer pair.</summary>
    private Pair CloseIn(Pair pair, LogOddsLine line, Estimate found, double errors, double trials)
    {
        double width = (found.High - found.Low) / 2,
            offCentre = Math.Abs(found.Value - pair.Centre),
            lacking = (probes.AreWeighted ? 2 * StopRule.TrustedEvents : EnoughErrors) / errors;
        double SpanFor(double halfWidth) => Math.Min(SpanInLogOdds / -line.Slope, SpanPerWidth * halfWidth);
        TargetShortfall? outside =
            found.Value < bracket.Low ? TargetShortfall.BelowBracket
            : found.Value > bracket.High ? TargetShortfall.AboveBracket
            : null;
        SoFar = outside is null ? found : null;
        bool isPlaced = width <= tolerance && offCentre <= pair.Span && pair.Span <= 1.6 * SpanFor(tolerance) && lacking <= 1,
            isClearlyOutside =
                (pair.Centre <= bracket.Low && found.High < bracket.Low)
                || (pair.Centre >= bracket.High && found.Low > bracket.High);
        if (isPlaced || isClearlyOutside)
            Outcome = new(SoFar, outside);

        // The trials that a width needs follow from the noise at the centre; a tenth more allows for the slope's.
        double noise = line.HalfWidthAt(pair.Centre);
        double TrialsFor(double halfWidth) => 1.1 * trials * Math.Max(noise / halfWidth * (noise / halfWidth), lacking) / 2;
        double nextWidth = Math.Max(tolerance, Math.Min(width / Narrowing, noise)),
            nextSpan = SpanFor(nextWidth);
        TrialsLater = nextWidth > tolerance ? 2.3 * TrialsFor(tolerance) : 0;
        if (offCentre <= 0.6 * pair.Span && pair.Span <= 1.5 * nextSpan && pair.Span >= nextSpan / 1.5)
            return pair with { Trials = Math.Max(TrialsFor(nextWidth) - (trials / 2 - pair.Trials), FirstTrials) };
        double centre = Math.Clamp(found.Value, pair.Centre - 3 * pair.Span, pair.Centre + 3 * pair.Span);
        return new(Inside(centre), nextSpan, Math.Max(TrialsFor(nextWidth), FirstTrials));
    }

    /// <summary>
    /// With no clear slope yet, the pair moves if it lies to one side, narrows if an end has all errors or none, widens if its
    /// ends look alike, and otherwise takes more trials.
    /// </summary>
    private Pair Grope(Pair pair, LogOddsLine.Sample left, LogOddsLine.Sample right, double errors)
    {
        (Side? leftSide, Side? rightSide) = (SideOf(left.X, surely: true), SideOf(right.X, surely: true));
        if (leftSide == Side.Under && left.X <= bracket.Low)
            Outcome = new(null, TargetShortfall.BelowBracket);
        else if (rightSide == Side.Over && right.X >= bracket.High)
            Outcome = new(null, TargetShortfall.AboveBracket);
        bool isTooWide = left.Rate >= 1 || (right.Errors < 1 && left.Errors >= 3 * FewErrors && left.Rate > 3 * value);
        return (leftSide, rightSide) switch
        {
            (Side.Under, _) => new(Inside(pair.Centre - 2 * pair.Span), 1.5 * pair.Span, pair.Trials),
            (_, Side.Over) => new(Inside(pair.Centre + 2 * pair.Span), 1.5 * pair.Span, pair.Trials),
            (Side.Over, _) when isTooWide => pair with { Span = pair.Span / 2 },
            _ when errors >= EnoughErrors && LogOddsLine.Of(left.Rate) - LogOddsLine.Of(right.Rate) < SpanInLogOdds =>
                pair with { Span = 2 * pair.Span },
            _ => pair with { Trials = 2 * pair.Trials },
        };
    }

    /// <summary>Which side of the value a probe's rate is on; null while that needs more trials.</summary>
    /// <param name="surely">Whether the interval must say so. A wrong guess in a bisection only costs the pair a step.</param>
    private Side? SideOf(double snr, bool surely)
    {
        if (probes.TrialsAt(snr) == 0)
            return null;
        Estimate rate = probes.RateAt(snr);
        double errors = Evidence(probes.At(snr)),
            enough = (surely ? 3 : 1) * (probes.AreWeighted ? 3 : 1) * FewErrors;
        // Weights show errors however rare they are, so a long probe without any is far under; a few may hide a heavier one.
        double high =
            !probes.AreWeighted || errors >= enough ? rate.High
            : errors == 0 && probes.TrialsAt(snr) >= 10_000 ? 0
            : 100 * rate.High;
        if (high < (surely ? value : Math.Min(2 * value, (1 + value) / 2)))
            return rate.Value < value ? Side.Under : Side.Near;
        return rate.Low > value ? Side.Over
            : errors < enough ? null
            : surely || Math.Abs(LogOddsLine.Of(rate.Value) - LogOddsLine.Of(value)) < SpanInLogOdds ? Side.Near
            : rate.Value > value ? Side.Over
            : Side.Under;
    }

    /// <summary>Half as many again, or far more while the upper limit has a long way to fall.</summary>
    private double MoreTrials(double snr) =>
        probes.TrialsAt(snr) == 0
            ? FirstTrials
            : probes.TrialsAt(snr) * (probes.RateAt(snr) is { Value: 0 } rate && rate.High > 16 * value ? 3 : 0.5);

    /// <summary>A sample's errors; near a rate of 1 it is the successes that tell.</summary>
    private double Evidence(LogOddsLine.Sample sample) =>
        sample.Errors * (value > 0.5 && sample.Rate > 0.5 ? 1 / sample.Rate - 1 : 1);

    private double Inside(double snr) => Math.Clamp(snr, bracket.Low, bracket.High);

    private double Snapped(double snr) => Math.Round(snr / Lattice) * Lattice + 0.0;

    /// <summary>The two SNRs at a span from a centre, and the trials that each is to have.</summary>
    private sealed record Pair(double Centre, double Span, double Trials);
}
