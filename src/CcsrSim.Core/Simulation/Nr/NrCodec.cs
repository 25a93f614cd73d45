using CcsrSim.Coding.Decoding;
using CcsrSim.Coding.Nr;
using CcsrSim.Protocols;
using CcsrSim.Simd;
using CcsrSim.Simulation.Formats;

namespace CcsrSim.Simulation.Nr;

/// <summary>What the NR packets of one thread share.</summary>
internal sealed class NrCodec<V> : ICodec
    where V : unmanaged, IVector<V>
{
    public readonly Segmentation Segmentation;
    public readonly BlockCrcs Crcs;
    public readonly BlockEncoder Encoder;
    public readonly RateMatching Matching;
    public readonly SymbolLayout<V> Layout;
    public readonly IBlockRowDecoder BlockDecoder;
    public readonly ThreadBuffer<int> BlockInLane;

    public NrCodec(LinkSettings link, NrFormat format)
    {
        Segmentation = format.SegmentationOn(link);
        (Crcs, Encoder, Layout, Positions) = (
            new(Segmentation),
            new(Segmentation),
            new(link, format.BitInterleaver),
            link.Positions
        );
        Matching = new(
            Segmentation,
            format.SentBits,
            link.Constellation.BitsPerSymbol * link.Channel.Antennas.Layers,
            Layout.Rows.Length
        );
        BlockDecoder = SoftBuffer<V>.DecoderFor(Segmentation.Code, link.Decoder);
        BlockInLane = new(BlockDecoder.Lanes);
    }

    public ILaneDecoder Decoder => BlockDecoder;

    public int Positions { get; }

    public bool Serves(HarqMachine harq) => true;

    public IPacket NewPacket() => new NrPacket<V>(this);
}
