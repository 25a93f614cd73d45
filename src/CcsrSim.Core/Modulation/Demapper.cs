using System.Runtime.InteropServices;
using CcsrSim.Simd;

namespace CcsrSim.Modulation;

/// <summary>What a receiver makes of all its copies: for each symbol, a matched filter's output and its gain.</summary>
/// <param name="sums">κ Σ H*y, laid out as the levels are, and then zeros up to the number of LLRs.</param>
/// <param name="gains">Σ |H|². It may be left out for BPSK and 4-QAM.</param>
[method: MethodImpl(Inline)]
internal readonly ref struct Detection<V>(Span<V> sums, ReadOnlySpan<V> gains)
{
    public readonly Span<V> Sums = sums;
    public readonly ReadOnlySpan<V> Gains = gains;
}

/// <summary>
/// Combined observations to LLRs, ln P(0)/P(1). With z = κ Σ H*y on one axis and g = κ Σ |H|², the log-likelihood of level a
/// is a·z/2 - a²·g/4. For BPSK and 4-QAM the LLR is z itself.
/// </summary>
/// <param name="positions">The LLRs of a packet. Those beyond its symbols stay 0.</param>
internal sealed class Demapper<V>(Constellation constellation, bool exact, int positions = 0)
    where V : unmanaged, IVector<V>
{
    private readonly float[] levels =
    [
        .. Enumerable.Range(0, constellation.Levels).Select(label => (float)constellation.Level(label)),
    ];
    private readonly VectorBuffer<V> likelihoods = VectorBuffer<V>.OfVectors(constellation.Levels);
    private readonly VectorBuffer<V> output = new(constellation.BitsPerAxis > 1 ? positions : 0);

    [MethodImpl(Inline)]
    public ReadOnlySpan<float> Demap(in Detection<V> detection, float kappa)
    {
        if (output.Length == 0)
            return MemoryMarshal.Cast<V, float>(detection.Sums);
        Demap(detection.Sums, detection.Gains, kappa, output.Vectors);
        return output.Floats;
    }

    /// <param name="llrs">Receives a plane for each bit of a symbol.</param>
    [MethodImpl(Kernel)]
    public void Demap(ReadOnlySpan<V> sums, ReadOnlySpan<V> gains, float kappa, Span<V> llrs)
    {
        Span<V> likelihood = likelihoods.Vectors[..levels.Length];
        int bits = constellation.BitsPerAxis;
        for (int axis = 0; axis < 2; axis++)
        {
            for (int i = 0; i < gains.Length; i++)
            {
                V z = sums[axis * gains.Length + i] * 0.5f,
                    g = gains[i] * (kappa / 4);
                for (int label = 0; label < likelihood.Length; label++)
                    likelihood[label] = (z - g * levels[label]) * levels[label];

                // The last bit tells neighbouring labels apart. Summing it out leaves half the labels, and the bit before it.
                for (int bit = bits - 1, labels = likelihood.Length; bit >= 0; bit--, labels /= 2)
                {
                    V zero = likelihood[0],
                        one = likelihood[1];
                    for (int pair = 0; pair < labels / 2 && bit > 0; pair++)
                    {
                        V even = likelihood[2 * pair],
                            odd = likelihood[2 * pair + 1];
                        likelihood[pair] = Sum(even, odd);
                        if (pair == 0)
                            continue;
                        zero = Sum(zero, even);
                        one = Sum(one, odd);
                    }
                    llrs[(axis * bits + bit) * gains.Length + i] = zero - one;
                }
            }
        }
    }

    /// <summary>ln(e^a + e^b), or its max-log approximation.</summary>
    [MethodImpl(Inline)]
    private V Sum(V a, V b) =>
        exact ? V.Max(a, b) + VectorMath<V>.Log(VectorMath<V>.Exp((a - b) | VectorMath<V>.SignBit) + 1f) : V.Max(a, b);
}
