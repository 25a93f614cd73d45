using CcsrSim.Simd;

namespace CcsrSim.Statistics;

/// <summary>
/// When a point has had enough trials: at the first target that it meets after <paramref name="MinTrials"/>, or at a limit.
/// </summary>
internal sealed record StopRule(
    Metric Metric,
    double? Errors,
    double? RelativeError,
    long MinTrials,
    long MaxTrials,
    double? MaxSeconds = null
)
{
    public const long TrialLimit = 1_000_000_000_000_000;

    /// <summary>
    /// With importance sampling, the effective errors that an estimate needs before its own interval can be trusted.
    /// </summary>
    public const int TrustedEvents = 50;

    public static StopRule Exactly(long trials) => new(Metric.Fer, null, null, trials, trials);

    /// <summary>
    /// The name of the setting that ends the point once trials 0 to <paramref name="end"/> are in, or null to go on.
    /// </summary>
    public string? Reason(Tally tally, TrialShape shape, long end)
    {
        if (end >= MinTrials && tally.TrialCount > 0)
        {
            if (ErrorsIn(tally, shape) >= Errors)
                return "errors";
            if (RelativeError is double target && RelativeErrorOf(tally, shape) <= target)
                return "relativeError";
        }
        return end < MaxTrials ? null
            : Errors is null && RelativeError is null ? "trials"
            : "maxTrials";
    }

    /// <summary>
    /// The trials that the point will probably take in all. It steers the scheduler and the progress line, never a result.
    /// </summary>
    public double PredictTrials(Tally tally, TrialShape shape, long end)
    {
        if (tally.TrialCount == 0)
            return MinTrials;
        double growth = Errors / ErrorsIn(tally, shape) ?? double.PositiveInfinity;
        if (RelativeError is double target && RelativeErrorOf(tally, shape) / target is double excess)
            growth = Math.Min(growth, excess * excess);
        return Math.Clamp(end * growth, MinTrials, MaxTrials);
    }

    /// <summary>
    /// The rule for a shard that sees one of <paramref name="shares"/> equal parts of the trials. It aims a little beyond
    /// its part of the target, so that little is left for the merge, which runs on one machine.
    /// </summary>
    public StopRule ForShare(int shares)
    {
        if (shares == 1)
            return this;
        const double RelativeMargin = 1.1,
            LoosestRelativeError = 1.5;
        return this with
        {
            Errors = Errors / shares is double part ? part + Math.Sqrt(PortableMath.Log(shares) * part) : null,
            RelativeError = RelativeError is double target
                ? Math.Min(target * Math.Sqrt(shares) / RelativeMargin, LoosestRelativeError)
                : null,
        };
    }

    private double ErrorsIn(Tally tally, TrialShape shape) =>
        shape.MaxWeight > 1 ? tally.EffectiveEvents(Metric.Errors) : tally[Metric.Errors];

    private double RelativeErrorOf(Tally tally, TrialShape shape) => Metric.Of(tally, shape).RelativeError;
}
