using System.Numerics;
using CcsrSim.Channels;
using CcsrSim.Coding;
using CcsrSim.Coding.Decoding;
using CcsrSim.Experiments.Syntax;
using CcsrSim.Modulation;
using CcsrSim.Ofdm;
using CcsrSim.Simulation;

namespace CcsrSim.Experiments.Settings;

/// <summary>Reads a curve's physical layer. A setting that would have no effect is left unread, and so gets reported.</summary>
internal sealed class LinkReader(NamedFiles files)
{
    /// <param name="resends">Whether the protocol has a selective retransmission.</param>
    /// <returns>Null if the code cannot be loaded, which has been reported.</returns>
    public LinkSettings? Read(Section curve, bool resends)
    {
        string modulation = curve.Text("modulation");
        Constellation constellation = Constellation.All.First(candidate => candidate.Name == modulation);
        bool exactLlrs = constellation.BitsPerAxis > 1 && curve.Text("llr") == "exact";
        Section ofdm = curve.Inner("ofdm");
        ChannelSettings channel = ChannelReader.Read(curve.Inner("channel"), ofdm);
        OfdmSettings layout = ReadOfdm(ofdm, channel, resends, check: !curve.HasInvalid);

        bool fromFile = curve.KindOf("code") == NodeKind.Section;
        LdpcCode? code =
            fromFile ? files.Code(curve)
            : curve.Text("code") is not "none" and string name ? LdpcCode.Standard(name)
            : null;
        // A receiver that is wrong about its channel has wrong LLRs of any size, and clipping them would make another decoder.
        bool llrsAreTrue = channel.EstimationError == 0 && !(layout.CyclicPrefix < channel.Profile.Length);
        DecoderSettings decoder = code is null ? new() : ReadDecoder(curve.Inner("decoder"), code, constellation, llrsAreTrue);
        int crcBits =
            curve.KindOf("crc") == NodeKind.Number ? (int)curve.Number("crc")
            : curve.Text("crc") == "ideal" ? 0
            : -1;
        var link = new LinkSettings(
            constellation,
            exactLlrs,
            code is not null && curve.Flag("interleaver"),
            layout,
            channel,
            code,
            decoder,
            crcBits
        );
        if (fromFile && code is null)
            return null;

        if (crcBits % 8 != 0)
            curve.Error("crc", "expected 16, 24, 32 or \"ideal\"");
        if (link.PayloadBits < 1)
            curve.Error("crc", $"it leaves none of the packet's {link.InformationBits} bits for data; use a longer packet");
        if ((long)channel.Profile.Delays.Length * Math.Min(link.Symbols, layout.Subcarriers) > Limits.ChannelTable)
            curve.Error("channel", $"taps times subcarriers exceeds the limit of {Limits.ChannelTable}; use fewer of either");
        if (layout.Spread && link.Symbols >= layout.Subcarriers)
            curve.Problems.Warn(ofdm.At("mapping"), "it has no effect, because the packet fills the band");
        return link.PayloadBits < 1 ? null : link;
    }

    private static OfdmSettings ReadOfdm(Section ofdm, ChannelSettings channel, bool resends, bool check)
    {
        int subcarriers = (int)ofdm.Number("subcarriers"),
            needed = channel.Profile.Length;
        bool inTime = ofdm.Text("domain") == "time";
        int prefix = (int)ofdm.OptionalNumber("cyclicPrefix", needed)!.Value;
        var settings = new OfdmSettings(
            subcarriers,
            inTime ? prefix : null,
            ofdm.Text("mapping") == "spread",
            resends && ofdm.Text("resendMapping") == "packed"
        );
        if (!check)
            return settings;

        if (needed >= subcarriers)
            ofdm.Error(
                "subcarriers",
                $"the channel's last tap is {needed} samples late, beyond the OFDM symbol of {subcarriers}; use more subcarriers or fewer taps"
            );
        else if (prefix > subcarriers)
            ofdm.Error("cyclicPrefix", $"it is longer than the OFDM symbol; use at most {subcarriers}");
        else if (prefix < needed && inTime)
            ofdm.Problems.Warn(
                ofdm.At("cyclicPrefix"),
                $"the cyclic prefix is shorter than the channel's {needed} samples, so symbols and subcarriers interfere"
            );
        else if (prefix < needed)
            ofdm.Error(
                "cyclicPrefix",
                $"the frequency domain cannot show the interference of a prefix shorter than the channel; use at least {needed}, or \"domain\": \"time\""
            );
        if (inTime && (subcarriers < IFft.MinSize || !BitOperations.IsPow2(subcarriers)))
            ofdm.Error(
                "subcarriers",
                $"the time domain needs a power of two, from {IFft.MinSize} up; change it, or use the frequency domain"
            );
        if (inTime && channel.Fading == FadingKind.Independent)
            ofdm.Error("domain", "the independent channel has no taps to convolve with; use the frequency domain");
        return settings;
    }

    private static DecoderSettings ReadDecoder(Section decoder, LdpcCode code, Constellation constellation, bool llrsAreTrue)
    {
        DecoderSettings settings = decoder.Text("algorithm") switch
        {
            "offset-min-sum" => new() { Algorithm = DecoderAlgorithm.OffsetMinSum, Offset = decoder.Number("offset") },
            "normalized-min-sum" => new() { Algorithm = DecoderAlgorithm.NormalizedMinSum, Scale = decoder.Number("scale") },
            _ => new() { Algorithm = DecoderAlgorithm.SumProduct },
        };
        // Dense constellations have many weak bits, and only offset min-sum keeps within 0.1 dB of float32 on them.
        bool mayBeInt8 =
            llrsAreTrue
            && (constellation.BitsPerAxis == 1 || settings is { Algorithm: DecoderAlgorithm.OffsetMinSum, Offset: > 0 });
        settings = settings with
        {
            Schedule = decoder.Text("schedule") == "layered" ? DecoderSchedule.Layered : DecoderSchedule.Flooding,
            Iterations = (int)decoder.Number("iterations"),
            EarlyTermination = decoder.Flag("earlyTermination"),
            Precision = decoder.Text("precision") switch
            {
                "int8" => DecoderPrecision.EightBit,
                "float32" => DecoderPrecision.SinglePrecision,
                _ => mayBeInt8 ? DecoderPrecision.Auto : DecoderPrecision.SinglePrecision,
            },
        };
        if (settings.ProblemFor(code) is string problem)
            decoder.Error("precision", $"{problem}; use \"auto\" or \"float32\"");
        return settings.ResolvedFor(code);
    }
}
