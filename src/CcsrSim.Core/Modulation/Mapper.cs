using System.Runtime.InteropServices;
using CcsrSim.Simd;

namespace CcsrSim.Modulation;

/// <summary>Bits to amplitude levels. Bits come in planes: the first bit of every symbol, then the second, and so on.</summary>
internal static class Mapper<V> where V : unmanaged, IVector<V>
{
    /// <param name="levels">Receives the real axis of every symbol, then (except for BPSK) the imaginary axis.</param>
    [MethodImpl(Kernel)]
    public static void Map(Constellation constellation, ReadOnlySpan<ulong> planes, Span<V> levels)
    {
        ReadOnlySpan<ushort> blocks = MemoryMarshal.Cast<ulong, ushort>(planes);
        int bitsPerAxis = constellation.BitsPerAxis;
        if (bitsPerAxis == 1)
        {
            for (int i = 0; i < levels.Length; i++)
                levels[i] = Signs(blocks, i) ^ 1f;
            return;
        }
        int plane = levels.Length / 2;
        for (int axis = 0; axis < 2; axis++)
        {
            for (int i = 0; i < plane; i++)
            {
                V level = 0f, step = 1f;
                for (int bit = bitsPerAxis - 1; bit >= 0; bit--, step += step)
                    level = (step + level) ^ Signs(blocks, (axis * bitsPerAxis + bit) * plane + i);
                levels[axis * plane + i] = level;
            }
        }
    }

    [MethodImpl(Inline)]
    private static V Signs(ReadOnlySpan<ushort> blocks, int vector)
    {
        uint first = (uint)(vector * V.Count);
        return V.MaskFromBits((uint)blocks[(int)(first / Block.Size)] >> (int)(first % Block.Size)) & VectorMath<V>.SignBit;
    }
}
