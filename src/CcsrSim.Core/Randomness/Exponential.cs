using CcsrSim.Simd;

namespace CcsrSim.Randomness;

/// <summary>Exponential samples with mean 1: the power |H|² of a Rayleigh gain.</summary>
internal static class Exponential<V>
    where V : unmanaged, IVector<V>
{
    /// <summary>
    /// -ln(1 - v) for a uniform v. Deep fades are small v, where 1 - v would round away their precision, so the logarithm's
    /// series then starts from v itself.
    /// </summary>
    [MethodImpl(Kernel)]
    public static void Fill(RandomKey key, Span<V> samples)
    {
        Xoshiro<V>.Fill(key, samples);
        foreach (ref V sample in samples)
        {
            V v = V.Fma(V.IntsToFloats(sample >>> 1), 0.99999994f / (1u << 31), 0.5f / (1u << 31));
            V mantissa = VectorMath<V>.Split(1f - v, out V exponent);
            V drop = V.Select(V.LessThan(v, 0.25f), v, 1f - mantissa);
            sample = V.Fma(exponent, -VectorMath<V>.Ln2, VectorMath<V>.TwiceAtanh(drop / (2f - drop)));
        }
    }
}
