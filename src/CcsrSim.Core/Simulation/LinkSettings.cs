using System.Globalization;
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
    public int InformationBits => Code?.InformationBits ?? Ofdm.Subcarriers * Constellation.BitsPerSymbol;

    public int PayloadBits => InformationBits - CrcBits;

    /// <summary>The code bits of one full transmission.</summary>
    public int SentBits => Code is null ? InformationBits : Code.Length - Code.Matrix.Punctured.Length;

    public int Symbols => (SentBits + Constellation.BitsPerSymbol - 1) / Constellation.BitsPerSymbol;

    /// <summary>Es/N0 over Eb/N0.</summary>
    public double PayloadBitsPerSymbol => (double)PayloadBits / SentBits * Constellation.BitsPerSymbol;

    /// <summary>All that the results depend on, with the code by its content. Checkpoints are keyed by this text.</summary>
    public override string ToString() =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{Constellation.BitsPerSymbol} {ExactLlrs} {Interleave} {CrcBits}; "
                + $"{Ofdm.Subcarriers} {Ofdm.CyclicPrefix} {Ofdm.Spread} {Ofdm.PackResent}; "
                + $"{Channel.Fading} {Channel.Profile} {Channel.RicianFactor:R} {Channel.Correlation:R} {Channel.EstimationError:R}; "
                + $"{Code?.Matrix.Fingerprint} {Decoder.Algorithm} {Decoder.Offset:R} {Decoder.Scale:R} {Decoder.Schedule} "
                + $"{Decoder.Iterations} {Decoder.EarlyTermination} {Decoder.Precision}"
        );
}
