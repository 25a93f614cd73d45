namespace CcsrSim.Statistics;

/// <summary>
/// What a trial counts. With importance sampling, each count is multiplied by the weight of the draws behind it.
/// </summary>
internal enum Quantity
{
    Trials,
    Attempts,
    Retries,
    FailedAttempts,
    BitErrors,
    ResidualFailures,
    ResidualBitErrors,
    Delivered,
    Undetected,
    Restarts,
    SymbolsSent,
    FullSymbols,
    ResentSymbols,

    // The work that was really done, which is never weighted.
    Decodings,
    DecoderIterations,
}

/// <summary>What a trial counts for each round, where <see cref="TrialShape.NeedsRoundSums"/>.</summary>
internal enum RoundQuantity
{
    /// <summary>The receiver does not hold the right packet at the round's end.</summary>
    Failed,
    FailedSquared,

    /// <summary>The round had an attempt.</summary>
    Reached,
}

/// <summary>One trial's counts.</summary>
[InlineArray(Count)]
internal struct TrialCounts
{
    public const int Count = (int)Quantity.DecoderIterations + 1;
    private double first;
}

internal static class TrialCountsExtensions
{
    [MethodImpl(Inline)]
    public static ref double Of(this ref TrialCounts counts, Quantity quantity) => ref counts[(int)quantity];
}
