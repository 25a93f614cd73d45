using System.Runtime.InteropServices;
using CcsrSim.Simd;

namespace CcsrSim.Modulation;

/// <summary>Bits to amplitude levels. Bits come in planes: the first bit of every symbol, then the second, and so on.</summary>
internal static class Mapper<V>
    where V : unmanaged, IVector<V>
{
    /// <summary>Multiplying by these moves bit i of a word to the sign of lane i.</summary>
    private static ReadOnlySpan<uint> Shifts =>
        [
            1u << 31,
            1 << 30,
            1 << 29,
            1 << 28,
            1 << 27,
            1 << 26,
            1 << 25,
            1 << 24,
            1 << 23,
            1 << 22,
            1 << 21,
            1 << 20,
            1 << 19,
            1 << 18,
            1 << 17,
            1 << 16,
        ];

    /// <param name="levels">Receives the real axis of every symbol, then (except for BPSK) the imaginary axis.</param>
    [MethodImpl(Kernel)]
    public static void Map(Constellation constellation, ReadOnlySpan<ulong> planes, Span<V> levels)
    {
        ReadOnlySpan<ushort> blocks = MemoryMarshal.Cast<ulong, ushort>(planes);
        V shifts = MemoryMarshal.Read<V>(MemoryMarshal.AsBytes(Shifts)),
            sign = VectorMath<V>.SignBit,
            one = 1f;
        int bitsPerAxis = constellation.BitsPerAxis;
        if (bitsPerAxis == 1)
        {
            // Two vectors share a broadcast, which costs as much as the rest.
            ReadOnlySpan<uint> words = MemoryMarshal.Cast<ulong, uint>(planes);
            V nextShifts = shifts >>> V.Count;
            uint pairsPerWord = (uint)(Block.Size / V.Count);
            for (int i = 0; i < levels.Length; i += 2)
            {
                V bits = V.Int(
                    (int)(words[(int)((uint)i / 2 / pairsPerWord)] >> (int)((uint)i / 2 % pairsPerWord * 2 * V.Count))
                );
                levels[i] = V.Select(sign, V.MultiplyInts(bits, shifts), one);
                if (i + 1 < levels.Length)
                    levels[i + 1] = V.Select(sign, V.MultiplyInts(bits, nextShifts), one);
            }
            return;
        }
        int plane = levels.Length / 2;
        for (int axis = 0; axis < 2; axis++)
        {
            for (int i = 0; i < plane; i++)
            {
                V level = 0f,
                    step = one;
                for (int bit = bitsPerAxis - 1; bit >= 0; bit--, step += step)
                    level =
                        (step + level) ^ (V.MultiplyInts(Bits(blocks, (axis * bitsPerAxis + bit) * plane + i), shifts) & sign);
                levels[axis * plane + i] = level;
            }
        }
    }

    /// <summary>In every lane, a word that starts with the bits of one vector.</summary>
    [MethodImpl(Inline)]
    private static V Bits(ReadOnlySpan<ushort> blocks, int vector)
    {
        uint parts = (uint)(Block.Size / V.Count);
        return V.Int(blocks[(int)((uint)vector / parts)] >> (int)((uint)vector % parts * V.Count));
    }
}
