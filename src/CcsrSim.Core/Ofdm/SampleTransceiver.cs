using System.Numerics.Tensors;
using CcsrSim.Channels;
using CcsrSim.Randomness;
using CcsrSim.Simd;

namespace CcsrSim.Ofdm;

/// <summary>What happens between the symbols in the slots and the received samples y.</summary>
internal interface IDomain<V>
    where V : unmanaged, IVector<V>
{
    /// <summary>Replaces the sent symbols with the received ones.</summary>
    /// <param name="deviation">Of the noise on one axis of a subcarrier.</param>
    void Pass(in ComplexBuffer<V> slots, float deviation, RandomKey key);
}

/// <summary>Simulates every received sample, and combines with the receiver's estimate of H, which it takes as true.</summary>
internal sealed class SampleTransceiver<V>(Channel<V> channel, int axes, IDomain<V> domain) : Transceiver<V>(channel, axes)
    where V : unmanaged, IVector<V>
{
    private readonly ComplexBuffer<V> slots = new(channel.Allocation.Symbols),
        estimate = new(channel.Allocation.Symbols);
    private readonly VectorBuffer<V> powers = new(channel.Allocation.Symbols),
        bySymbol = new(channel.Allocation.Symbols);

    /// <summary>The gains are the last thing that a transmission brings back to its symbols.</summary>
    public override Span<V> SeenGains => bySymbol.Vectors;

    [MethodImpl(Kernel)]
    public override void Send(Selection<V> selection, RandomKey key, Observations<V> observations)
    {
        int vectors = powers.Vectors.Length;
        slots.Im.Clear();
        for (int axis = 0; axis < Levels.Vectors.Length; axis += vectors)
            selection.ToSlots(Levels.Vectors.Slice(axis, vectors), slots.Both.Vectors.Slice(axis, vectors));
        domain.Pass(slots, MathF.Sqrt(2 / Kappa), key);
        Match(Channel.Settings.EstimationError > 0 ? Estimate(key.For(Purpose.Estimation)) : Channel.Response);

        for (int axis = 0; axis < Levels.Vectors.Length; axis += vectors)
        {
            selection.ToSymbols(slots.Both.Vectors.Slice(axis, vectors), bySymbol.Vectors);
            Accumulate(bySymbol.Vectors, observations.Sums.Vectors[axis..], observations.SumsAreStale);
        }
        selection.ToSymbols(powers.Vectors, SeenGains);
        AccumulateGains(observations);
        observations.SumsAreStale = false;
    }

    private ComplexBuffer<V> Estimate(RandomKey key)
    {
        Gaussian<V>.Fill(key, estimate.Both.Vectors);
        Channel.Allocation.Repeat(estimate.Re);
        Channel.Allocation.Repeat(estimate.Im);
        float deviation = (float)Math.Sqrt(Channel.Settings.EstimationError / 2);
        TensorPrimitives.MultiplyAdd(estimate.Both.Floats, deviation, Channel.Response.Both.Floats, estimate.Both.Floats);
        return estimate;
    }

    /// <summary>y ← κ H*y, and |H|².</summary>
    [MethodImpl(Kernel)]
    private void Match(in ComplexBuffer<V> known)
    {
        Span<V> re = slots.ReVectors,
            im = slots.ImVectors,
            hRe = known.ReVectors,
            hIm = known.ImVectors;
        for (int i = 0; i < re.Length; i++)
            (re[i], im[i]) = ((hRe[i] * re[i] + hIm[i] * im[i]) * Kappa, (hRe[i] * im[i] - hIm[i] * re[i]) * Kappa);
        known.PowersInto(powers.Vectors);
    }
}
