using CcsrSim.Channels;
using CcsrSim.Experiments.Syntax;
using CcsrSim.Input;
using CcsrSim.Protocols;
using CcsrSim.Simd;
using CcsrSim.Simulation;
using CcsrSim.Simulation.Importance;

namespace CcsrSim.Experiments.Settings;

/// <summary>Checks that a curve's method, protocol and sampling suit its link.</summary>
internal static class CurveChecks
{
    /// <summary>
    /// What a thread keeps for one trial: the slots of all antenna pairs, or their paths times their Doppler columns.
    /// </summary>
    private const int MaxChannelValues = 1 << 22;

    /// <param name="highestSnr">In the form that the curve gives it.</param>
    public static void Check(Section settings, Curve curve, ProtocolSection protocols, double highestSnr)
    {
        LinkSettings link = curve.Link;
        string? noFormula = FormulaObstacle(curve);
        if (curve.MonteCarlo is null && noFormula is not null)
            settings.Error(CurveSection.Method, $"the formulas do not describe {noFormula}; use \"simulate\"");
        if (
            curve.Protocol.UsesThreshold
            && ThresholdReader.SearchIn(settings) == ThresholdSearch.Analytic
            && noFormula is not null
        )
            settings.Error(ThresholdReader.Threshold, $"the throughput formula does not describe {noFormula}; use \"simulated\"");
        if (curve.MonteCarlo is { Importance: true } && DefensiveMixture.Obstacle(link) is string obstacle)
            settings.Error(CurveSection.Importance, $"importance sampling does not apply here: {obstacle}; use \"plain\"");
        if (link.Format.Obstacle(link, new(curve.Protocol, curve.Rounds, 1, false)) is string misfit)
            settings.Error(protocols.Choice, $"\"{curve.Protocol.Name}\" {misfit}");
        if ((double)(link.Code?.Matrix.Ones ?? 0) * link.Size.Blocks * link.Decoder.Iterations * curve.Rounds > Limits.TrialWork)
            settings.Error(LinkSection.Decoder, "one trial would take minutes; use fewer iterations or rounds");
        if ((long)link.Channel.Antennas.Pairs * link.Resources > MaxChannelValues)
            settings.Error(
                LinkSection.Antennas,
                $"antenna pairs times resources exceeds the limit of {MaxChannelValues}; use fewer of either"
            );
        if (link.Channel.Motion is MotionSettings motion)
            CheckMotion(
                settings,
                curve,
                motion,
                PortableMath.FromDecibels(highestSnr) * (curve.SnrIsPerSymbol ? 1 : link.PayloadBitsPerSymbol)
            );
    }

    private static void CheckMotion(Section settings, Curve curve, MotionSettings motion, double highestEsN0)
    {
        Section channel = settings.Inner(LinkSection.Channel);
        (Allocation allocation, AntennaSettings antennas) = (curve.Link.Allocation, curve.Link.Channel.Antennas);
        double columns = DopplerFactor.ColumnsAbout(motion, curve.Rounds, allocation.OfdmSymbols, antennas.Periods),
            paths = curve.Link.Channel.Fading == FadingKind.Multipath
                ? curve.Link.Channel.Profile.Delays.Length
                : allocation.Used,
            packetMs = allocation.OfdmSymbols * antennas.Periods * motion.SymbolMs;
        if (
            2.0 * curve.Rounds * allocation.OfdmSymbols * columns > DopplerFactor.MaxEntries
            || antennas.Pairs * paths * columns > MaxChannelValues
        )
            channel.Error(
                ChannelSection.Doppler,
                "the channel changes too often in a trial to be held; use fewer rounds, OFDM symbols or paths"
            );
        if (motion.Interference * highestEsN0 > 0.1)
        {
            string snr = UserText.Number(Math.Round(PortableMath.ToDecibels(0.1 / motion.Interference), 1));
            channel.Warn(
                ChannelSection.Doppler,
                "interference between subcarriers is left out, "
                    + $"and above an Es/N0 of {snr} dB it would exceed a tenth of the noise"
            );
        }
        if (curve.Rounds > 1 && packetMs > motion.RoundTripMs * (1 + 1e-9))
        {
            settings
                .Inner(LinkSection.Timing)
                .Warn(
                    TimingSection.RoundTrip,
                    $"a transmission lasts {UserText.Number(Math.Round(packetMs, 2))} ms, so the rounds overlap in time; raise it"
                );
        }
    }

    /// <summary>What the formulas leave out, or null if they describe the curve.</summary>
    private static string? FormulaObstacle(Curve curve) =>
        curve.Link switch
        {
            { Code: not null } => "a coded link",
            { Channel.Fading: FadingKind.None } => "the awgn channel (they assume Rayleigh fading)",
            { Channel.Antennas.Pairs: > 1 } => "several antennas",
            { Channel.Motion: not null } => "motion",
            { Feedback.Subband: > 1 } => "selection by subband",
            { Feedback.HasErrors: true } => "misread feedback",
            { Channel.RicianFactor: > 0 } => "Rician fading",
            { Channel.Correlation: > 0 } => "correlated transmissions",
            { Channel.EstimationError: > 0 } => "channel estimation error",
            { CrcBits: > 0 } => "a real CRC",
            { ExactLlrs: true } => "exact LLRs (they assume the nearest symbol, as max-log decides)",
            LinkSettings link when link.Ofdm.CyclicPrefix < link.Channel.Profile.Length =>
                "a cyclic prefix shorter than the channel",
            _ => curve.Protocol is ChaseCombining or SelectiveRetransmission ? null : $"protocol \"{curve.Protocol.Name}\"",
        };
}
