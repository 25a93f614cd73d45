using System.Runtime.InteropServices;
using CcsrSim.Simd;

namespace CcsrSim.Modulation;

/// <summary>A packet's symbols.</summary>
/// <param name="levels">The real axis of every symbol, then the imaginary axis if there is one; or empty, if the bits do.</param>
[method: MethodImpl(Inline)]
internal readonly ref struct Symbols<V>(ReadOnlySpan<ulong> bits, ReadOnlySpan<V> levels)
{
    public readonly ReadOnlySpan<ulong> Bits = bits;
    public readonly ReadOnlySpan<V> Levels = levels;
}

/// <summary>Bits to amplitude levels. Bits come in planes: the first bit of every symbol, then the second, and so on.</summary>
/// <param name="symbols">The length of a plane.</param>
/// <param name="needsLevels">If not, BPSK and 4-QAM are left as bits, which are the signs of their levels.</param>
internal sealed class Mapper<V>(Constellation constellation, int symbols, bool needsLevels)
    where V : unmanaged, IVector<V>
{
    private readonly VectorBuffer<V> levels = new(needsLevels || constellation.BitsPerAxis > 1 ? constellation.Axes * symbols : 0);

    [MethodImpl(Inline)]
    public Symbols<V> Map(ReadOnlySpan<ulong> planes)
    {
        if (levels.Length > 0)
            Map(constellation, planes, levels.Vectors);
        return new(planes, levels.Vectors);
    }

    /// <param name="levels">Receives the real axis of every symbol, then (except for BPSK) the imaginary axis.</param>
    [MethodImpl(Kernel)]
    public static void Map(Constellation constellation, ReadOnlySpan<ulong> planes, Span<V> levels)
    {
        ReadOnlySpan<ushort> blocks = MemoryMarshal.Cast<ulong, ushort>(planes);
        V sign = VectorMath<V>.SignBit,
            one = 1f;
        int bitsPerAxis = constellation.BitsPerAxis;
        int plane = levels.Length / constellation.Axes;
        for (int axis = 0; axis < constellation.Axes; axis++)
        {
            for (int i = 0; i < plane; i++)
            {
                V level = 0f,
                    step = one;
                for (int bit = bitsPerAxis - 1; bit >= 0; bit--, step += step)
                    level = (step + level) ^ (V.BitsToSigns(Bits(blocks, (axis * bitsPerAxis + bit) * plane + i)) & sign);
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
