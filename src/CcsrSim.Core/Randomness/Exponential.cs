using CcsrSim.Simd;

namespace CcsrSim.Randomness;

/// <summary>Exponential samples with mean 1: the power |H|² of a Rayleigh gain.</summary>
internal static class Exponential<V> where V : unmanaged, IVector<V>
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
            V bits = sample >>> 1;
            V v = (V.IntsToFloats(bits) + 0.5f) * (1f / (1u << 31));
            V rest = (V.IntsToFloats(bits ^ V.Int(int.MaxValue)) + 0.5f) * (1f / (1u << 31));
            V mantissa = VectorMath<V>.Split(rest, out V exponent);
            V drop = V.Select(V.LessThan(v, 0.25f), v, 1f - mantissa);
            sample = VectorMath<V>.TwiceAtanh(drop / (2f - drop)) - exponent * VectorMath<V>.Ln2;
        }
    }
}
