using CcsrSim.Channels;
using CcsrSim.Modulation;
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

    /// <summary>In vectors, rounded up to a whole block.</summary>
    private readonly int halfOfSums = Block.RoundUp(axes * channel.Gains.Length / 2) / V.Count;

    /// <summary>The packet's bits, where they stand in for levels of ±1.</summary>
    private ulong[]? signs;
    private bool usesOwnGains;
    private int transmissions;

    public override Span<V> SeenGains => (transmissions > 1 ? resentGains : RoundGains).Vectors;

    /// <summary>G so far in this round: the channel's own buffer where that saves a copy.</summary>
    private ref readonly VectorBuffer<V> RoundGains
    {
        [MethodImpl(Inline)]
        get => ref usesOwnGains ? ref ownGains : ref Channel.Gains;
    }

    [MethodImpl(Kernel)]
    public override void Modulate(Constellation constellation, ulong[] packet)
    {
        signs = constellation.BitsPerSymbol <= 2 && !KeepsLevels ? packet : null;
        if (signs is null)
            base.Modulate(constellation, packet);
    }

    [MethodImpl(Kernel)]
    public override void Send(Selection<V> selection, RandomKey key, Observations<V> observations)
    {
        if (++transmissions > 1)
        {
            selection.ToSymbols(Channel.Gains.Vectors, resentGains.Vectors);
            Accumulate(resentGains.Vectors, ownGains.Vectors, stale: false);
        }
        else
        {
            usesOwnGains = MayResend || selection.Count < Channel.Allocation.Symbols;
            if (usesOwnGains)
                selection.ToSymbols(Channel.Gains.Vectors, ownGains.Vectors);
        }
        AccumulateGains(observations);
    }

    [MethodImpl(Kernel)]
    public override unsafe void EndRound(RandomKey key, Observations<V> observations)
    {
        // With BPSK the two parts of a noise sample serve two symbols, and only a constant channel gives those the same gain.
        bool sameGains = Levels.Length > RoundGains.Length || (Channel is AwgnChannel<V> && !usesOwnGains);
        fixed (ulong* bits = signs)
        {
            if (bits is null)
                AddSignalAndNoise<StoredLevels<V>>(key.For(Purpose.Noise), Levels.Pointer, observations, sameGains);
            else
                AddSignalAndNoise<SignLevels<V>>(key.For(Purpose.Noise), bits, observations, sameGains);
        }
        observations.SumsAreStale = false;
        transmissions = 0;
    }

    /// <summary>
    /// sum += κG·x + √(2κG)·n. The noise's radius shares the square root. The real part of a noise sample goes to
    /// the first half of the sums, and the imaginary part to the second.
    /// </summary>
    [MethodImpl(Kernel)]
    private unsafe void AddSignalAndNoise<TLevels>(RandomKey key, void* levels, Observations<V> observations, bool sameGains)
        where TLevels : struct, ILevels<V>
    {
        V kappa = Kappa;
        V* gains = RoundGains.Pointer,
            sums = observations.Sums.Pointer;
        bool stale = observations.SumsAreStale;
        nint count = Levels.Vectors.Length,
            half = halfOfSums;
        for (int part = 0; part < Xoshiro<V>.Parts; part++)
        {
            var random = new Xoshiro<V>(key, part);
            for (nint i = part; i < half; i += Xoshiro<V>.Parts)
            {
                V angle = random.Next(),
                    power = Gaussian<V>.Power(random.Next(), angle);
                Gaussian<V>.Direction(angle, out V re, out V im);
                V signal = gains[i] * kappa,
                    radius = V.Sqrt((signal + signal) * power);
                V sum = V.Fma(radius, re, TLevels.Times(signal, levels, i));
                if (!stale)
                    sum += sums[i];
                sums[i] = sum;
                nint second = i + half;
                if (second >= count)
                    break;
                if (!sameGains)
                {
                    signal = gains[second] * kappa;
                    radius = V.Sqrt((signal + signal) * power);
                }
                sum = V.Fma(radius, im, TLevels.Times(signal, levels, second));
                if (!stale)
                    sum += sums[second];
                sums[second] = sum;
            }
        }
    }
}
