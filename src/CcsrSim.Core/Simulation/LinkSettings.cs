using CcsrSim.Channels;
using CcsrSim.Coding;
using CcsrSim.Coding.Decoding;
using CcsrSim.Modulation;
using CcsrSim.Ofdm;

namespace CcsrSim.Simulation;

/// <summary>The physical layer, from the payload to the decoder's decisions.</summary>
/// <param name="Code">Null for an uncoded packet of one OFDM symbol.</param>
/// <param name="CrcBits">0 for an ideal check with no overhead.</param>
internal sealed record LinkSettings(
    Constellation Constellation,
    bool ExactLlrs,
    bool Interleave,
    OfdmSettings Ofdm,
    ChannelSettings Channel,
    LdpcCode? Code,
    DecoderSettings Decoder,
    int CrcBits
)
{
    /// <summary>The order in which incremental redundancy sends the parity; null for blocks in bit-reversed order.</summary>
    public ParityOrder? ParityOrder { get; init; }

    public int InformationBits => Code?.InformationBits ?? Ofdm.Subcarriers * Constellation.BitsPerSymbol;

    public int PayloadBits => InformationBits - CrcBits;

    /// <summary>The code bits of one full transmission.</summary>
    public int SentBits => Code is null ? InformationBits : Code.Length - Code.Matrix.Punctured.Length;

    public int Symbols => (SentBits + Constellation.BitsPerSymbol - 1) / Constellation.BitsPerSymbol;

    /// <summary>Es/N0 over Eb/N0.</summary>
    public double PayloadBitsPerSymbol => (double)PayloadBits / SentBits * Constellation.BitsPerSymbol;
}
