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
    private readonly VectorBuffer<V> roundGains = new(channel.Allocation.Symbols);
    private readonly VectorBuffer<V> noise = new(Block.RoundUp(axes * channel.Gains.Length, 2 * Block.Size));
    private bool roundIsNew = true;

    [MethodImpl(Kernel)]
    public override void Send(Selection<V> selection, RandomKey key, Observations<V> observations)
    {
        selection.ToSymbols(Channel.Gains.Vectors, SeenGains.Vectors);
        Accumulate(SeenGains.Vectors, roundGains.Vectors, roundIsNew);
        Accumulate(SeenGains.Vectors, observations.Gains.Vectors, observations.GainsAreStale);
        roundIsNew = observations.GainsAreStale = false;
    }

    [MethodImpl(Kernel)]
    public override void EndRound(RandomKey key, Observations<V> observations)
    {
        Gaussian<V>.Fill(key.For(Purpose.Noise), noise.Vectors);
        Span<V> gains = roundGains.Vectors, levels = Levels.Vectors, normal = noise.Vectors, sums = observations.Sums.Vectors;
        V kappa = Kappa, keep = V.Int(observations.SumsAreStale ? 0 : -1);
        for (int i = 0; i < gains.Length; i++)
        {
            V signal = gains[i] * kappa, deviation = V.Sqrt(signal + signal);
            for (int axis = i; axis < levels.Length; axis += gains.Length)
                sums[axis] = (sums[axis] & keep) + (signal * levels[axis] + deviation * normal[axis]);
        }
        observations.SumsAreStale = false;
        roundIsNew = true;
    }
}
