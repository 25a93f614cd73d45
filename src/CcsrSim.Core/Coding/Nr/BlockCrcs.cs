using CcsrSim.Coding.Decoding;

namespace CcsrSim.Coding.Nr;

/// <summary>The CRCs of a transport block (TS 38.212, 5.1): the payload's, and each code block's if there are several.</summary>
internal sealed class BlockCrcs(Segmentation segmentation)
{
    private static readonly PackedCrc Crc24B = new(0x1_800063);
    private static readonly PackedCrc[] PayloadCrcs =
    [
        .. new[] { 16, 24, 32 }.Select(width => new PackedCrc(Crc.GeneratorOf(width))),
    ];

    private readonly PackedCrc? payloadCrc = Array.Find(PayloadCrcs, crc => crc.Width == segmentation.CrcBits);
    private readonly int blocks = segmentation.Blocks,
        pieceBits = segmentation.PieceBits,
        blockBits = segmentation.BlockBits,
        messageBits = segmentation.MessageBits,
        stride = segmentation.CodewordWords;

    /// <summary>Follows each block's share of the payload with its CRCs and fillers.</summary>
    /// <param name="codewords"><see cref="Segmentation.CodewordWords"/> for each block.</param>
    [MethodImpl(Kernel)]
    public unsafe void Attach(Span<ulong> codewords)
    {
        uint remainder = 0;
        for (int block = 0; block < blocks; block++)
        {
            Span<ulong> codeword = codewords.Slice(block * stride, stride);
            int share = pieceBits - (block == blocks - 1 ? segmentation.CrcBits : 0);
            remainder = payloadCrc?.Of(codeword, share, remainder) ?? 0;
            fixed (ulong* bits = codeword)
            {
                PackedBits.Write(bits, share, remainder);
                if (blocks > 1)
                    PackedBits.Write(bits, pieceBits, Crc24B.Of(codeword, pieceBits));
                PackedBits.Write(bits, blockBits, 0);
                for (int filler = (blockBits + PackedBits.ShortBits) >> 3; filler <= messageBits >> 3; filler += sizeof(ulong))
                    *(ulong*)((byte*)bits + filler) = 0;
            }
        }
    }

    /// <summary>Whether a block that a lane has just decided passes the CRC at its end.</summary>
    [MethodImpl(Inline)]
    public bool Passes(ILaneDecoder decoder, int lane) =>
        (blocks > 1 ? Crc24B : payloadCrc!).Of(decoder.Decisions(lane), blockBits) == 0 && !IsGuess(decoder, lane);

    /// <summary>
    /// The word of all zeros passes every CRC, and is also what a decoder makes of LLRs of 0, which are no evidence.
    /// </summary>
    [MethodImpl(Inline)]
    public bool IsGuess(ILaneDecoder decoder, int lane) =>
        PackedBits.AreZeros(decoder.Decisions(lane), blockBits) && decoder.RestsOnZeros(lane);

    /// <summary>Takes the payload's CRC on through a block. After the last block it must be 0.</summary>
    [MethodImpl(Inline)]
    public uint Through(ReadOnlySpan<ulong> block, uint remainder) => payloadCrc!.Of(block, pieceBits, remainder);

    /// <summary>What wrong decisions in one block add to that remainder.</summary>
    [MethodImpl(Kernel)]
    public uint RemainderOfErrors(ReadOnlySpan<ulong> sent, ReadOnlySpan<ulong> decided, int block) =>
        payloadCrc!.AfterZeros(Through(sent, 0) ^ Through(decided, 0), (blocks - 1 - block) * pieceBits);
}
