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
