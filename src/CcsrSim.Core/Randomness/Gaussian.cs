using CcsrSim.Simd;

namespace CcsrSim.Randomness;

/// <summary>
/// Standard normal samples by Box-Muller. The radius takes 37 random bits, so it reaches 7.2 sigma. The work is split
/// into short passes, because one long chain of dependent operations would leave the vector units idle.
/// </summary>
internal static class Gaussian<V> where V : unmanaged, IVector<V>
{
    /// <summary>Fills an even number of blocks. The two halves are the real and imaginary parts of complex samples.</summary>
    [MethodImpl(Inline)]
    public static void Fill(RandomKey key, Span<V> samples)
    {
        Xoshiro<V>.Fill(key, samples);
        FromBits(samples);
    }

    /// <summary>Turns random bits into samples in place: the first half gives the radii, and the second half the angles.</summary>
    [MethodImpl(Kernel)]
    public static void FromBits(Span<V> samples)
    {
        Span<V> first = samples[..(samples.Length / 2)], second = samples[first.Length..];
        ToSquaredRadii(first, second);
        Rotate(first, second);
    }

    /// <summary>-ln u. Bits 2 to 7 of the angle's word, which the angle does not need, extend u downwards.</summary>
    [MethodImpl(Kernel)]
    private static void ToSquaredRadii(Span<V> radii, ReadOnlySpan<V> angles)
    {
        angles = angles[..radii.Length];
        for (int i = 0; i < radii.Length; i++)
        {
            V fine = V.IntsToFloats((angles[i] & V.Int(0xFC)) | V.Int(2)) * (1f / 256);
            V uniform = (V.IntsToFloats(radii[i] >>> 1) + fine) * (1f / (1u << 31));
            radii[i] = VectorMath<V>.Abs(VectorMath<V>.Log(uniform));
        }
    }

    /// <summary>For an angle within ±45°, (cos + sin, cos - sin) sweeps a quadrant at radius √2. Two more bits pick the quadrant.</summary>
    [MethodImpl(Kernel)]
    private static void Rotate(Span<V> first, Span<V> second)
    {
        second = second[..first.Length];
        for (int i = 0; i < first.Length; i++)
        {
            V bits = second[i], radius = V.Sqrt(first[i]);
            V x = V.IntsToFloats(bits) * (1f / (1u << 31)), square = x * x;
            V sin = x * ((square * 0.00242708677f - 0.0807139747f) * square + 0.785394228f);
            V cos = ((square * -0.000318878992f + 0.015849913f) * square - 0.308424253f) * square + 1f;
            first[i] = ((cos + sin) * radius) ^ (bits << 31);
            second[i] = ((cos - sin) * radius) ^ ((bits << 30) & VectorMath<V>.SignBit);
        }
    }
}
