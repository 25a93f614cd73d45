using System.Runtime.InteropServices;
using CcsrSim.Channels;
using CcsrSim.Randomness;
using CcsrSim.Simd;

namespace CcsrSim.Ofdm;

/// <summary>
/// The frequency domain with a known channel, simulated at the output of the matched filter. Over the copies of one round,
/// Σ H*y = G x + Σ H*n with G = Σ |H|², and Σ H*n is exactly complex Gaussian with variance G N0. So one noise sample for
/// each symbol and round gives the same distribution as one for each copy, and the phase of H drops out.
/// </summary>
internal sealed class MatchedFilterTransceiver<V>(Channel<V> channel, int axes) : Transceiver<V>(channel, axes)
    where V : unmanaged, IVector<V>
{
    private readonly VectorBuffer<V> ownGains = new(channel.Allocation.Symbols),
        resentGains = new(channel.Allocation.Symbols);
    private readonly VectorBuffer<V> noise = new(Block.RoundUp(axes * channel.Gains.Length, 2 * Block.Size));

    /// <summary>G so far in this round: the channel's own buffer where that saves a copy.</summary>
    private VectorBuffer<V> roundGains;
    private int transmissions;

    public override Span<V> SeenGains => (transmissions > 1 ? resentGains : roundGains).Vectors;

    [MethodImpl(Kernel)]
    public override void Send(Selection<V> selection, RandomKey key, Observations<V> observations)
    {
        if (++transmissions > 1)
        {
            selection.ToSymbols(Channel.Gains.Vectors, resentGains.Vectors);
            Accumulate(resentGains.Vectors, ownGains.Vectors, stale: false);
        }
        else if (MayResend || selection.Count < Channel.Allocation.Symbols)
        {
            selection.ToSymbols(Channel.Gains.Vectors, (roundGains = ownGains).Vectors);
        }
        else
        {
            roundGains = Channel.Gains;
        }
        AccumulateGains(SeenGains, observations);
    }

    [MethodImpl(Kernel)]
    public override void EndRound(RandomKey key, Observations<V> observations)
    {
        Span<V> words = noise.Vectors;
        int pairs = words.Length / 2;
        Xoshiro<V>.Fill(key.For(Purpose.Noise), words);
        Gaussian<V>.ToPowers(words[..pairs], words[pairs..]);
        // The two parts of a complex noise sample go to the two axes of a symbol; with BPSK, to two symbols.
        int secondGains = Levels.Length > roundGains.Length ? 0 : pairs * V.Count,
            seconds = Levels.Length - pairs * V.Count;
        bool sameGains = MemoryMarshal
            .AsBytes(roundGains.Floats[..seconds])
            .SequenceEqual(MemoryMarshal.AsBytes(roundGains.Floats[secondGains..]));
        AddSignalAndNoise(observations, pairs, secondGains / V.Count, sameGains);
        observations.SumsAreStale = false;
        transmissions = 0;
    }

    /// <summary>sum += κG·x + √(2κG)·n. The noise's radius shares the square root, which is the slowest step of all.</summary>
    [MethodImpl(Kernel)]
    private unsafe void AddSignalAndNoise(Observations<V> observations, nint pairs, nint secondGains, bool sameGains)
    {
        V kappa = Kappa,
            keep = V.Int(observations.SumsAreStale ? 0 : -1);
        V* gain = roundGains.Pointer,
            power = noise.Pointer,
            level = Levels.Pointer,
            sum = observations.Sums.Pointer;
        for (V* end = sum + pairs, lastSecond = sum + Levels.Vectors.Length - pairs; sum < end; gain++, power++, level++, sum++)
        {
            V signal = *gain * kappa,
                radius = V.Sqrt((signal + signal) * *power);
            Gaussian<V>.Direction(power[pairs], out V re, out V im);
            *sum = V.Fma(radius, re, V.Fma(signal, *level, *sum & keep));
            if (sum >= lastSecond)
                continue;
            if (!sameGains)
            {
                signal = gain[secondGains] * kappa;
                radius = V.Sqrt((signal + signal) * *power);
            }
            sum[pairs] = V.Fma(radius, im, V.Fma(signal, level[pairs], sum[pairs] & keep));
        }
    }
}
