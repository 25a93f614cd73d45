using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CcsrSim.Coding;

/// <summary>
/// The check of <see cref="Crc"/> on packed bits, a word at a time. In words and remainders alike, bit 0 has the highest power,
/// so a remainder is appended as it is.
/// </summary>
internal sealed class PackedCrc
{
    private readonly uint reversed;

    /// <summary>For each byte of a word, the remainders of its 256 values.</summary>
    private readonly uint[] remainders = new uint[8 * 256];

    /// <summary>What carries the two words of a vector 128 bits on: x^192 and x^128, less the x that a product gains.</summary>
    private readonly Vector128<ulong> folds;

    /// <param name="generator">With its top term.</param>
    public PackedCrc(ulong generator)
    {
        Width = (int)ulong.Log2(generator);
        for (int power = 0; power < Width; power++)
            reversed |= (uint)(generator >> power & 1) << (Width - 1 - power);
        for (int i = remainders.Length - 1; i >= 0; i--)
            remainders[i] = AfterZeros(i + 256 < remainders.Length ? remainders[i + 256] : (uint)i & 255, 8);
        ulong PowerOfX(int power) => (ulong)AfterZeros(1u << (Width - 1), power) << (64 - Width);
        folds = Vector128.Create(PowerOfX(191), PowerOfX(127));
    }

    public int Width { get; }

    /// <summary>The check bits of a message, or 0 for one that ends in them.</summary>
    /// <param name="earlier">The result for the part of the message that came before.</param>
    [MethodImpl(Kernel)]
    public uint Of(ReadOnlySpan<ulong> words, int bits, uint earlier = 0)
    {
        (int word, int rest) = (0, bits & 63);
        ReadOnlySpan<Vector128<ulong>> pairs = MemoryMarshal.Cast<ulong, Vector128<ulong>>(words[..(bits >> 6)]);
        if (Pclmulqdq.IsSupported && pairs.Length > 1)
        {
            Vector128<ulong> folded = pairs[0] ^ Vector128.CreateScalar<ulong>(earlier),
                factors = folds;
            foreach (Vector128<ulong> pair in pairs[1..])
                folded =
                    Pclmulqdq.CarrylessMultiply(folded, factors, 0) ^ Pclmulqdq.CarrylessMultiply(folded, factors, 0x11) ^ pair;
            (earlier, word) = (OfWord(OfWord(folded[0]) ^ folded[1]), 2 * pairs.Length);
        }
        for (; word < bits >> 6; word++)
            earlier = OfWord(words[word] ^ earlier);
        return rest == 0 ? earlier : OfWord((words[word] ^ earlier) << (64 - rest)) ^ (uint)((ulong)earlier >> rest);
    }

    /// <summary>The result once a message has gone on with zeros.</summary>
    public uint AfterZeros(uint remainder, int zeros)
    {
        for (; zeros > 0; zeros--)
            remainder = remainder >> 1 ^ (remainder & 1) * reversed;
        return remainder;
    }

    [MethodImpl(Inline)]
    private uint OfWord(ulong word)
    {
        ReadOnlySpan<uint> table = remainders.AsSpan(0, 8 * 256);
        return (table[(byte)word] ^ table[256 + (byte)(word >> 8)])
            ^ (table[512 + (byte)(word >> 16)] ^ table[768 + (byte)(word >> 24)])
            ^ (table[1024 + (byte)(word >> 32)] ^ table[1280 + (byte)(word >> 40)])
            ^ (table[1536 + (byte)(word >> 48)] ^ table[1792 + (byte)(word >> 56)]);
    }
}
