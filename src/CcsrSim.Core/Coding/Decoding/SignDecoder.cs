using System.Runtime.InteropServices;
using CcsrSim.Simd;

namespace CcsrSim.Coding.Decoding;

/// <summary>The decoder of an uncoded packet: each bit is the sign of its LLR.</summary>
internal sealed class SignDecoder<V>(int positions) : ILaneDecoder
    where V : unmanaged, IVector<V>
{
    private readonly ThreadBuffer<ulong> decisions = new((positions + 63) / 64);

    public int Lanes => 1;

    public void Clear() { }

    [MethodImpl(Kernel)]
    public void Load(int lane, ReadOnlySpan<float> llrs)
    {
        ReadOnlySpan<V> vectors = MemoryMarshal.Cast<float, V>(llrs[..positions]);
        Span<ushort> blocks = MemoryMarshal.Cast<ulong, ushort>(decisions.Span);
        for (int block = 0, i = 0; i < vectors.Length; block++)
        {
            ulong signs = 0;
            for (int shift = 0; shift < Block.Size; shift += V.Count)
                signs |= V.SignBits(vectors[i++]) << shift;
            blocks[block] = (ushort)signs;
        }
    }

    public ulong Step() => 1;

    public ReadOnlySpan<ulong> Decisions(int lane) => decisions.Span;

    /// <summary>A channel's own LLRs are never all 0: only a decoder's rounding or offset makes them so.</summary>
    public bool RestsOnZeros(int lane) => false;

    public int Iterations(int lane) => 0;
}
