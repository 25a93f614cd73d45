using CcsrSim.Channels;
using CcsrSim.Randomness;
using CcsrSim.Simd;

namespace CcsrSim.Ofdm;

/// <summary>
/// The frequency domain with a known channel, simulated at the output of the matched filter. Over the copies of one round,
/// Σ H*y = G x + Σ H*n with G = Σ |H|², and Σ H*n is exactly complex Gaussian with variance G N0. So one noise sample for
/// each symbol and round gives the same distribution as one for each copy, and the phase of H drops out.
/// </summary>
internal sealed class MatchedFilterTransceiver<V>(Channel<V> channel, int axes) : Transceiver<V>(channel, axes) where V : unmanaged, IVector<V>
{
    private readonly VectorBuffer<V> roundGains = new(channel.Allocation.Symbols), resentGains = new(channel.Allocation.Symbols);
    private readonly VectorBuffer<V> noise = new(Block.RoundUp(axes * channel.Gains.Length, 2 * Block.Size));
    private int transmissions;

    public override Span<V> SeenGains => (transmissions > 1 ? resentGains : roundGains).Vectors;

    [MethodImpl(Kernel)]
    public override void Send(Selection<V> selection, RandomKey key, Observations<V> observations)
    {
        Span<V> seen = (++transmissions > 1 ? resentGains : roundGains).Vectors;
        selection.ToSymbols(Channel.Gains.Vectors, seen);
        if (transmissions > 1)
            Accumulate(seen, roundGains.Vectors, stale: false);
        AccumulateGains(seen, observations);
    }

    [MethodImpl(Kernel)]
    public override void EndRound(RandomKey key, Observations<V> observations)
    {
        V kappa = Kappa, keep = V.Int(observations.SumsAreStale ? 0 : -1);
        if (Levels.Length == roundGains.Length)
            AddToOneAxis(key.For(Purpose.Noise), kappa, keep, observations.Sums.Vectors);
        else
            AddToBothAxes(key.For(Purpose.Noise), kappa, keep, observations.Sums.Vectors);
        observations.SumsAreStale = false;
        transmissions = 0;
    }

    /// <summary>sum += κG·x + √(2κG)·n.</summary>
    [MethodImpl(Kernel)]
    private void AddToOneAxis(RandomKey key, in V kappa, in V keep, Span<V> sums)
    {
        Gaussian<V>.Fill(key, noise.Vectors);
        Span<V> gains = roundGains.Vectors, levels = Levels.Vectors[..gains.Length], normal = noise.Vectors[..gains.Length];
        for (int i = 0; i < gains.Length; i++)
        {
            V signal = gains[i] * kappa;
            sums[i] = V.Fma(V.Sqrt(signal + signal), normal[i], V.Fma(signal, levels[i], sums[i] & keep));
        }
    }

    /// <summary>The same for a complex sample, whose radius and deviation share one square root, the slowest step of all.</summary>
    [MethodImpl(Kernel)]
    private void AddToBothAxes(RandomKey key, in V kappa, in V keep, Span<V> sums)
    {
        Span<V> gains = roundGains.Vectors;
        int count = gains.Length;
        Span<V> powers = noise.Vectors[..count], angles = noise.Vectors.Slice(count, count);
        Span<V> levelRe = Levels.Vectors[..count], levelIm = Levels.Vectors.Slice(count, count), sumRe = sums[..count], sumIm = sums.Slice(count, count);
        Xoshiro<V>.Fill(key, noise.Vectors);
        Gaussian<V>.ToPowers(powers, angles);
        V scale = kappa, mask = keep;
        for (int i = 0; i < count; i++)
        {
            V signal = gains[i] * scale, radius = V.Sqrt((signal + signal) * powers[i]);
            Gaussian<V>.Direction(angles[i], out V re, out V im);
            sumRe[i] = V.Fma(radius, re, V.Fma(signal, levelRe[i], sumRe[i] & mask));
            sumIm[i] = V.Fma(radius, im, V.Fma(signal, levelIm[i], sumIm[i] & mask));
        }
    }
}
