using System.IO.Hashing;
using System.Text;
using CcsrSim.Channels;
using CcsrSim.Coding.Decoding;
using CcsrSim.Protocols;
using CcsrSim.Randomness;
using CcsrSim.Statistics;
using static System.FormattableString;

namespace CcsrSim.Simulation;

/// <summary>
/// The keys under which a scenario's counts are stored. The settings of release 1.0.0 are written as it wrote them. Every other
/// field of the link and the protocol follows by reflection, unless it is null, 0 or false. So a new setting cannot be left out,
/// and at its default it leaves the released keys as they are.
/// </summary>
internal sealed class ScenarioKeys(LinkSettings link, HarqMachine harq, double esN0Db, RandomKey random, bool importance)
{
    /// <summary>The fields that <see cref="released"/> holds. Nothing is ever added to either.</summary>
    private static readonly FieldText Later = new(
        new()
        {
            [nameof(LinkSettings)] = "Constellation ExactLlrs Interleave Code CrcBits",
            [nameof(Ofdm.OfdmSettings)] = "Subcarriers CyclicPrefix Spread PackResent",
            [nameof(ChannelSettings)] = "Fading Profile RicianFactor Correlation EstimationError",
            [nameof(DecoderSettings)] = "Algorithm Offset Scale Schedule Iterations EarlyTermination Precision",
            [nameof(HarqMachine)] = "ForceAllRounds",
            [nameof(RoundPlan)] = "DiscardEarlierCopies ParityFrom ParityTo ResendBelow Measure",
        }
    );

    private readonly string released = Invariant(
        $"{Scenario.SimulationVersion}|{Released(link)}|{Released(harq)}|{esN0Db:R}|{random.Value}|{importance}"
    );

    public UInt128 Current => Hash(released + Later.Of(link) + Later.Of(harq) + (AcceptedZeros ? "|no evidence in zeros" : ""));

    public SupersededCounts? Superseded =>
        Later.Of(link with { ParityOrder = null }) + Later.Of(harq) != "" ? null
        : link.ParityOrder is { IsAutomatic: true }
            ? new(Hash(released), "they sent the matrix's parity in an order that corrects less", _ => false)
        : AcceptedZeros ? new(Hash(released), "their CRC accepted words that were decided from LLRs of 0", AcceptedNoZeros)
        : null;

    /// <summary>The LLRs of all information bits can be 0 only if 8 bits round them to that, or none of them is sent.</summary>
    private bool AcceptedZeros =>
        link is { Code: { } code, CrcBits: > 0 }
        && (
            link.Decoder.Precision == DecoderPrecision.EightBit
            || code.Encoder.InformationColumns.All(column => Array.BinarySearch(code.Matrix.Punctured, column) >= 0)
        );

    /// <summary>
    /// Such a word counted as undetected, unless the packet was so short that it may really have been all zeros. And where the
    /// subcarriers do not fade together, only an SNR far below any code's takes the LLRs of hundreds of bits to 0 at once.
    /// </summary>
    private bool AcceptedNoZeros(Tally tally) =>
        (link.PayloadBits >= 64 && tally[Quantity.Undetected] == 0)
        || (link is { PayloadBits: >= 256, Channel.Fading: not FadingKind.Multipath, Ofdm.Subcarriers: >= 256 } && esN0Db > -5);

    private static UInt128 Hash(string text) => XxHash128.HashToUInt128(Encoding.UTF8.GetBytes(text));

    private static string Released(LinkSettings link)
    {
        (var ofdm, var channel, var decoder) = (link.Ofdm, link.Channel, link.Decoder);
        return Invariant($"{link.Constellation.BitsPerSymbol} {link.ExactLlrs} {link.Interleave} {link.CrcBits}; ")
            + Invariant($"{ofdm.Subcarriers} {ofdm.CyclicPrefix} {ofdm.Spread} {ofdm.PackResent}; {channel.Fading} ")
            + Invariant($"{channel.Profile} {channel.RicianFactor:R} {channel.Correlation:R} {channel.EstimationError:R}; ")
            + Invariant($"{link.Code?.Matrix.Fingerprint} {decoder.Algorithm} {decoder.Offset:R} {decoder.Scale:R} ")
            + Invariant($"{decoder.Schedule} {decoder.Iterations} {decoder.EarlyTermination} {decoder.Precision}");
    }

    /// <summary>Machines that act alike, such as CC and CCSR at τ = 0, give the same text.</summary>
    private static string Released(HarqMachine harq) =>
        $"{harq.ForceAllRounds} "
        + string.Join(
            ' ',
            harq.Rounds.Select(plan =>
                Invariant(
                    $"{plan.DiscardEarlierCopies},{plan.ParityFrom:R},{plan.ParityTo:R},{plan.ResendBelow:R},{plan.Measure}"
                )
            )
        );
}
