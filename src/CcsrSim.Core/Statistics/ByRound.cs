namespace CcsrSim.Statistics;

/// <summary>What a tally says of each round. A result is null where it needs sums that the stored counts lack.</summary>
internal static class ByRound
{
    /// <summary>For each round, the share of trials whose receiver does not hold the right packet at its end.</summary>
    public static Estimate?[] ResidualFer(Tally tally, TrialShape shape)
    {
        double[] unaccepted = [.. tally.Unaccepted];
        return [.. Enumerable.Range(0, shape.Rounds - 1).Select(After), Metric.ResidualFer.Of(tally, shape)];

        Estimate? After(int round) =>
            !shape.NeedsRoundSums ? Rate(unaccepted[round], unaccepted[round])
            : tally.RoundSums.Length == 0 ? null
            : Rate(Sum(tally, round, RoundQuantity.Failed), Sum(tally, round, RoundQuantity.FailedSquared));

        Estimate Rate(double sum, double squares) =>
            RatioInterval.Of(
                new(tally.TrialCount, sum, tally.TrialCount, squares, sum, tally.TrialCount),
                Metric.ResidualFer.Limits(shape),
                shape.MaxWeight
            );
    }

    /// <summary>For each round, the share of trials that had an attempt in it.</summary>
    public static double[] Reached(Tally tally)
    {
        IEnumerable<double> sums =
            tally.RoundSums.Length == 0
                ? tally.Unaccepted.SkipLast(1).Prepend(tally.TrialCount)
                : Enumerable.Range(0, tally.Rounds).Select(round => Sum(tally, round, RoundQuantity.Reached));
        return [.. sums.Select(sum => sum / tally.TrialCount)];
    }

    /// <summary>The mean number of bits that the receiver sends back in a trial.</summary>
    public static double FeedbackBits(Tally tally, TrialShape shape) =>
        Reached(tally).Zip(shape.FeedbackBits, (share, bits) => share * bits).Sum()
        + (tally.RoundSums.Length == 0 ? 0 : tally.RoundSums[0].Value / tally.TrialCount);

    private static double Sum(Tally tally, int round, RoundQuantity quantity) =>
        tally.RoundSums[Tally.RoundSumIndex(round, quantity)].Value;
}
