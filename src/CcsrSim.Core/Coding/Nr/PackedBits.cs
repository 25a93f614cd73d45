using System.Numerics;
using CcsrSim.Simd;

namespace CcsrSim.Coding.Nr;

/// <summary>
/// Strings of bits that start anywhere, with bit 0 lowest in its byte. They are written from left to right: a write keeps the
/// bits before it and spoils up to <see cref="Slack"/> after it, and a read looks as far.
/// </summary>
internal static unsafe class PackedBits
{
    public const int Slack = 512 + 128;

    /// <summary>The whole bytes that one word holds, wherever in a byte it starts.</summary>
    public const int ShortBits = 56;

    /// <summary>The words of a string with its slack, in whole cache lines.</summary>
    [MethodImpl(Inline)]
    public static int WordsFor(int bits) => (bits + Slack + 511) >> 9 << 3;

    /// <summary>At least <see cref="ShortBits"/> + 1 bits.</summary>
    [MethodImpl(Inline)]
    public static ulong Read(void* bits, nint at) => *(ulong*)((byte*)bits + (at >> 3)) >> (int)(at & 7);

    [MethodImpl(Inline)]
    public static V Read<V>(void* bits, nint at)
        where V : unmanaged, IVector<V>
    {
        byte* first = (byte*)bits + (at >> 3);
        int skipped = (int)at & 7;
        return V.ShiftLongsRight(*(V*)first, skipped) | V.ShiftLongsLeft(*(V*)(first + 1), 8 - skipped);
    }

    /// <summary>Writes at least <see cref="ShortBits"/> + 1 bits.</summary>
    [MethodImpl(Inline)]
    public static void Write(void* bits, nint at, ulong value)
    {
        byte* first = (byte*)bits + (at >> 3);
        int kept = (int)at & 7;
        *(ulong*)first = (*first & ~(ulong.MaxValue << kept)) | value << kept;
    }

    /// <param name="flip">All ones to invert the bits, or 0.</param>
    [MethodImpl(Inline)]
    public static void Copy<V>(void* source, nint from, void* target, nint to, nint count, ulong flip = 0)
        where V : unmanaged, IVector<V>
    {
        Write(target, to, Read(source, from) ^ flip);
        var next = (V*)((byte*)target + (to >> 3) + ShortBits / 8);
        for (nint done = ShortBits - (to & 7); done < count; done += 8 * sizeof(V))
            *next++ = Read<V>(source, from + done) ^ V.Long(flip);
    }

    /// <summary>How many of the first bits differ.</summary>
    [MethodImpl(Inline)]
    public static int Distance(ReadOnlySpan<ulong> a, ReadOnlySpan<ulong> b, int bits)
    {
        int whole = bits >> 6,
            distance = (bits & 63) == 0 ? 0 : BitOperations.PopCount((a[whole] ^ b[whole]) << -bits);
        if (a[..whole].SequenceEqual(b[..whole]))
            return distance;
        for (int i = 0; i < whole; i++)
            distance += BitOperations.PopCount(a[i] ^ b[i]);
        return distance;
    }

    [MethodImpl(Inline)]
    public static bool AreZeros(ReadOnlySpan<ulong> words, int bits)
    {
        for (int i = 0; i < bits >> 6; i++)
        {
            if (words[i] != 0)
                return false;
        }
        return (bits & 63) == 0 || words[bits >> 6] << -bits == 0;
    }
}
