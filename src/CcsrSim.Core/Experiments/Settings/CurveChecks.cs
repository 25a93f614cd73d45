using CcsrSim.Channels;
using CcsrSim.Experiments.Syntax;
using CcsrSim.Protocols;
using CcsrSim.Simulation;
using CcsrSim.Simulation.Importance;

namespace CcsrSim.Experiments.Settings;

/// <summary>Checks that a curve's method, protocol and sampling suit its link.</summary>
internal static class CurveChecks
{
    public static void Check(Section settings, Curve curve, ProtocolSection protocols)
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
        if (
            link.SentBits == link.InformationBits
            && PacketLayout.ParityCuts(new(curve.Protocol, curve.Rounds, 1, false)).Length > 0
        )
            settings.Error(
                protocols.Choice,
                $"\"{curve.Protocol.Name}\" sends parts of the parity bits, and this link has none; set \"code\""
            );
        if ((double)(link.Code?.Matrix.Ones ?? 0) * link.Decoder.Iterations * curve.Rounds > Limits.TrialWork)
            settings.Error(LinkSection.Decoder, "one trial would take minutes; use fewer iterations or rounds");
    }

    /// <summary>What the formulas leave out, or null if they describe the curve.</summary>
    private static string? FormulaObstacle(Curve curve) =>
        curve.Link switch
        {
            { Code: not null } => "a coded link",
            { Channel.Fading: FadingKind.None } => "the awgn channel (they assume Rayleigh fading)",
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
