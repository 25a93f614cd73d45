using CcsrSim.Simd;

namespace CcsrSim.Protocols;

/// <summary>
/// What restarts make of HARQ cycles. A restart keeps nothing, so a packet's cycles are independent trials, and its loss
/// and delay follow exactly from how one cycle ends. That is far more precise than counting the rare long chains.
/// </summary>
/// <param name="unaccepted">For each round, the probability that a cycle has not been accepted by its end.</param>
/// <param name="maxRestarts">Null for no limit.</param>
internal sealed class ArqLayer(IReadOnlyList<double> unaccepted, int? maxRestarts)
{
    public const int MaxRestarts = 10_000;

    /// <summary>The probability that a packet is dropped, if a cycle fails with probability <paramref name="failure"/>.</summary>
    public static double Loss(double failure, int maxRestarts) => Power(failure, maxRestarts + 1);

    /// <summary>The mean delay in rounds of the packets that arrive; null if none does.</summary>
    public double? MeanDelay =>
        Failure >= 1 ? null
        : maxRestarts is null ? unaccepted.SkipLast(1).Sum() / (1 - Failure) + 1 / (1 - Failure)
        : Delays().Sum(delay => delay.Rounds * delay.Probability);

    private double Failure => unaccepted[^1];

    /// <summary>The distribution of the delay in rounds, among the packets that arrive. Without a limit it has no end.</summary>
    public IEnumerable<(long Rounds, double Probability)> Delays()
    {
        if (Failure >= 1)
            yield break;
        double reach = 1 / (1 - (maxRestarts is int limit ? Loss(Failure, limit) : 0));
        for (long restart = 0; restart <= (maxRestarts ?? long.MaxValue) && reach > 0; restart++, reach *= Failure)
        {
            for (int round = 0; round < unaccepted.Count; round++)
                yield return (
                    restart * unaccepted.Count + round + 1,
                    reach * Math.Max((round == 0 ? 1 : unaccepted[round - 1]) - unaccepted[round], 0)
                );
        }
    }

    private static double Power(double probability, int exponent) =>
        exponent == 1 ? probability : PortableMath.Exp(exponent * PortableMath.Log(probability));
}
