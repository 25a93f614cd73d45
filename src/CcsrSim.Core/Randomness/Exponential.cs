using CcsrSim.Simd;

namespace CcsrSim.Randomness;

/// <summary>Exponential samples with mean 1: the power |H|² of a Rayleigh gain.</summary>
internal static class Exponential<V>
    where V : unmanaged, IVector<V>
{
    /// <summary>
    /// -ln(1 - v) for a uniform v. Deep fades are small v, whose precision 1 - v rounds away, so what it lost is added back.
    /// </summary>
    [MethodImpl(Kernel)]
    public static void Fill(RandomKey key, Span<V> samples)
    {
        for (int part = 0; part < Xoshiro<V>.Parts; part++)
        {
            var random = new Xoshiro<V>(key, part);
            // Each word is drawn a turn early, which shortens the chain of operations that wait for each other.
            V next = Uniform(random.Next());
            for (int i = part; (uint)i < (uint)samples.Length; i += Xoshiro<V>.Parts)
            {
                V v = next,
                    rest = 1f - v;
                next = Uniform(random.Next());
                samples[i] = V.Fma(VectorMath<V>.Halvings(0, rest), VectorMath<V>.Ln2, v - (1f - rest));
            }
        }
    }

    [MethodImpl(Inline)]
    private static V Uniform(V word) => V.Fma(V.IntsToFloats(word >>> 1), 0.99999994f / (1u << 31), 0.5f / (1u << 31));
}
