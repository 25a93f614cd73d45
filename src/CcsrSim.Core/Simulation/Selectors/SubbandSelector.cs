using System.Numerics.Tensors;
using CcsrSim.Ofdm;
using CcsrSim.Protocols;
using CcsrSim.Receivers;
using CcsrSim.Simd;

namespace CcsrSim.Simulation.Selectors;

/// <summary>Lets a selector choose among subbands, by the mean gain of the resources that the round sent in each.</summary>
internal sealed class SubbandSelector<V> : ISelector<V>
    where V : unmanaged, IVector<V>
{
    private readonly Subbands<V> subbands;
    private readonly Selection<V> sent,
        weak;
    private readonly ISelector<V> selector;
    private readonly bool readsAccumulated;

    /// <summary>A mean is sum · share + absent, which is infinite for a subband that the round leaves empty.</summary>
    private readonly float[] shares,
        absent;

    /// <param name="among">Makes the selector, given the subbands that the round occupies.</param>
    public SubbandSelector(
        Subbands<V> subbands,
        RoundPlan plan,
        Selection<V> sent,
        Selection<V> weak,
        Func<Selection<V>, ISelector<V>> among
    )
    {
        (this.subbands, this.sent, this.weak, readsAccumulated) = (subbands, sent, weak, plan.ReadsAccumulatedGains);
        float[] counts = new float[subbands.Count];
        subbands.Sum([.. sent.Mask.Vectors.ToArray().Select(_ => (V)1f)], sent, counts);
        shares = [.. counts.Select(count => count > 0 ? 1 / count : 0)];
        absent = [.. counts.Select(count => count > 0 ? 0 : float.PositiveInfinity)];
        absent.CopyTo(subbands.RoundGains.Floats);
        var occupied = new Selection<V>(subbands.Count, packed: false);
        occupied.ChooseWeak(Selection<V>.OfRange(subbands.Count, 0, subbands.Count), subbands.RoundGains.Vectors, 1);
        selector = among(occupied);
    }

    [MethodImpl(Kernel)]
    public Selection<V> Choose(in SeenGains<V> gains)
    {
        Average(gains.ThisRound, subbands.RoundGains.Floats);
        if (readsAccumulated)
            Average(gains.Accumulated, subbands.AccumulatedGains.Floats);
        Selection<V> chosen = selector.Choose(new(subbands.RoundGains.Vectors, subbands.AccumulatedGains.Vectors));
        weak.ChooseMarked(sent, subbands.Spread(chosen));
        return weak;
    }

    [MethodImpl(Inline)]
    private void Average(ReadOnlySpan<V> gains, Span<float> means)
    {
        subbands.Sum(gains, sent, means);
        TensorPrimitives.MultiplyAdd(means[..shares.Length], shares, absent, means);
    }
}
