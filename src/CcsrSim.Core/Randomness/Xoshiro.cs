using CcsrSim.Simd;

namespace CcsrSim.Randomness;

/// <summary>
/// Blackman and Vigna's xoshiro128++, one generator in each lane. A stream is always a block of 16 generators; a narrower
/// vector runs one part of the block after another, and so writes the same numbers to the same places.
/// </summary>
internal static class Xoshiro<V>
    where V : unmanaged, IVector<V>
{
    /// <summary>Fills whole blocks with random bits.</summary>
    [MethodImpl(Kernel)]
    public static void Fill(RandomKey key, Span<V> words)
    {
        ulong low = key.Then(0).Value,
            high = key.Then(1).Value;
        int parts = Block.Size / V.Count;
        for (int part = 0; part < parts; part++)
        {
            V lane = V.MultiplyInts(V.AddInts(V.LaneIndices, V.Int(part * V.Count)), V.Int(unchecked((int)0x9E3779B9)));
            V s0 = Seed(lane, (int)low),
                s1 = Seed(lane, (int)(low >> 32)),
                s2 = Seed(lane, (int)high),
                s3 = Seed(lane, (int)(high >> 32));
            for (int i = part; (uint)i < (uint)words.Length; i += parts)
            {
                words[i] = V.AddInts(V.RotateLeft(V.AddInts(s0, s3), 7), s0);
                V s13 = s1 ^ s3,
                    shifted = s1 << 9;
                s1 = V.Xor(s0, s1, s2);
                s2 = V.Xor(s2, s0, shifted);
                s0 ^= s13;
                s3 = V.RotateLeft(s13, 11);
            }
        }
    }

    /// <summary>MurmurHash3's finaliser, under which every bit of the input changes about half of the output.</summary>
    [MethodImpl(Inline)]
    private static V Seed(V lane, int word)
    {
        V x = V.AddInts(lane, V.Int(word));
        x = V.MultiplyInts(x ^ (x >>> 16), V.Int(unchecked((int)0x85EBCA6B)));
        x = V.MultiplyInts(x ^ (x >>> 13), V.Int(unchecked((int)0xC2B2AE35)));
        return x ^ (x >>> 16);
    }
}
