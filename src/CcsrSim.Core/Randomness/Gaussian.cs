using CcsrSim.Simd;

namespace CcsrSim.Randomness;

/// <summary>
/// Standard normal samples by Box-Muller: two random words give √<see cref="Power"/> times <see cref="Direction"/>. The radius
/// takes 53 random bits, so it reaches 8.6 sigma.
/// </summary>
internal static class Gaussian<V>
    where V : unmanaged, IVector<V>
{
    /// <summary>Fills an even number of blocks. The two halves are the real and imaginary parts of complex samples.</summary>
    [MethodImpl(Kernel)]
    public static void Fill(RandomKey key, Span<V> samples)
    {
        Span<V> first = samples[..(samples.Length / 2)],
            second = samples.Slice(first.Length, first.Length);
        for (int part = 0; part < Xoshiro<V>.Parts; part++)
        {
            var random = new Xoshiro<V>(key, part);
            for (int i = part; (uint)i < (uint)first.Length; i += Xoshiro<V>.Parts)
            {
                V angle = random.Next(),
                    radius = V.Sqrt(Power(random.Next(), angle));
                Direction(angle, out V re, out V im);
                first[i] = re * radius;
                second[i] = im * radius;
            }
        }
    }

    /// <summary>
    /// -log₂ u for a uniform u. The low bits of the angle's word, which move the angle by a third of a degree at most, extend
    /// u downwards: they make a number between 1 and 2 that is never whole, so that its sum with the word is never 0.
    /// </summary>
    [MethodImpl(Inline)]
    public static V Power(V word, V angle)
    {
        const int Fraction = 0x007FFFFE,
            JustOverOne = 0x3F800001;
        return VectorMath<V>.Halvings(31, V.IntsToFloats(word) + V.Select(V.Int(Fraction), angle, V.Int(JustOverOne)));
    }

    /// <summary>
    /// A uniform point on the circle of radius √(2 ln 2), to 7 parts in a million. The word is an angle within ±90°, and its
    /// lowest bit picks the half of the circle.
    /// </summary>
    [MethodImpl(Inline)]
    public static void Direction(V angle, out V re, out V im)
    {
        V x = V.IntsToFloats(angle) * (1f / (1u << 31)),
            square = x * x;
        re = V.Fma(V.Fma(V.Fma(square, -0.02248342f, 0.2973904f), square, -1.452317f), square, 1.1774021f) ^ (angle << 31);
        im = V.Fma(V.Fma(V.Fma(square, -0.005101815f, 0.09352677f), square, -0.7604807f), square, 1.8494651f) * x;
    }
}
