using CcsrSim.Simd;

namespace CcsrSim.Randomness;

/// <summary>
/// Standard normal samples by Box-Muller. The radius takes 54 random bits, so it reaches 8.6 sigma. The work is split
/// into short passes, because one long chain of dependent operations would leave the vector units idle.
/// </summary>
internal static class Gaussian<V>
    where V : unmanaged, IVector<V>
{
    /// <summary>Fills an even number of blocks. The two halves are the real and imaginary parts of complex samples.</summary>
    [MethodImpl(Kernel)]
    public static void Fill(RandomKey key, Span<V> samples)
    {
        Xoshiro<V>.Fill(key, samples);
        Span<V> first = samples[..(samples.Length / 2)],
            second = samples.Slice(first.Length, first.Length);
        ToPowers(first, second);
        for (int i = 0; i < first.Length; i++)
        {
            V radius = V.Sqrt(first[i]);
            Direction(second[i], out V re, out V im);
            first[i] = re * radius;
            second[i] = im * radius;
        }
    }

    /// <summary>
    /// Turns random bits into -ln u: half the squared radius. The low bits of the angle's word, which move the angle by less
    /// than a fifth of a degree, extend u downwards.
    /// </summary>
    [MethodImpl(Kernel)]
    public static void ToPowers(Span<V> words, ReadOnlySpan<V> angles)
    {
        const int Mantissa = 0x007FFFFF,
            JustOverOne = 0x3F800001;
        angles = angles[..words.Length];
        for (int i = 0; i < words.Length; i++)
        {
            V fraction = ((angles[i] & V.Int(Mantissa)) | V.Int(JustOverOne)) - 1f;
            V mantissa = VectorMath<V>.Split(V.IntsToFloats(words[i] >>> 1) + fraction, out V exponent);
            words[i] = V.Fma(31f - exponent, VectorMath<V>.Ln2, VectorMath<V>.TwiceAtanh((1f - mantissa) / (1f + mantissa)));
        }
    }

    /// <summary>
    /// A uniform point on the circle of radius √2. For an angle within ±45°, (cos + sin, cos - sin) sweeps one quadrant, and
    /// the word's two lowest bits pick which.
    /// </summary>
    [MethodImpl(Inline)]
    public static void Direction(V word, out V re, out V im)
    {
        V x = V.IntsToFloats(word) * (1f / (1u << 31)),
            square = x * x;
        V sin = x * V.Fma(V.Fma(square, 0.00242708677f, -0.0807139747f), square, 0.785394228f);
        V cos = V.Fma(V.Fma(V.Fma(square, -0.000318878992f, 0.015849913f), square, -0.308424253f), square, 1f);
        re = (cos + sin) ^ (word << 31);
        im = (cos - sin) ^ ((word << 30) & VectorMath<V>.SignBit);
    }
}
