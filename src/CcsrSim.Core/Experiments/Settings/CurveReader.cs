using CcsrSim.Channels;
using CcsrSim.Experiments.Syntax;
using CcsrSim.Protocols;
using CcsrSim.Simd;
using CcsrSim.Simulation;
using CcsrSim.Simulation.Importance;

namespace CcsrSim.Experiments.Settings;

/// <summary>Turns the entries of an experiment into curves and points, and checks that each curve's settings fit together.</summary>
internal sealed class CurveReader(IReadOnlyList<Protocol> protocols, NamedFiles files)
{
    private readonly LinkReader links = new(files);
    private int curves;

    public List<Point> Points { get; } = [];

    public bool IsFull { get; private set; }

    /// <param name="settings">The entry, laid over the top level of the file.</param>
    /// <param name="entry">The entry alone, or null if the file has no "curves".</param>
    public void Read(Section settings, Node? entry)
    {
        string? label = entry is null ? null : settings.OptionalText("label");
        string protocolName = settings.Text("protocol"), method = settings.Text("method");
        Protocol protocol = protocols.First(candidate => candidate.Name == protocolName);
        if (!settings.Has("ebN0Db") && !settings.Has("esN0Db"))
            settings.Error("ebN0Db", "the SNR is missing; add \"ebN0Db\": 10, a list or a range (or \"esN0Db\")");
        bool perSymbol = settings.Has("esN0Db");
        double[] snrs = Sweep.Read(settings, perSymbol ? "esN0Db" : "ebN0Db"), roundCounts = settings.Numbers("rounds");
        ThresholdsAt thresholds = protocol.UsesThreshold ? ThresholdReader.Read(settings, snrs.Length, files) : (_, _, _) => ThresholdReader.NotUsed;
        LinkSettings? link = links.Read(settings, resends: protocol.UsesThreshold || new HarqMachine(protocol, 2, 0, false).Resends);
        bool searches = settings.KindOf("threshold") == NodeKind.Text && settings.At("threshold").Text == "simulated" && protocol.UsesThreshold;
        long seed = method == "simulate" || searches ? (long)settings.Number("seed") : 0;
        MonteCarlo? monteCarlo = method == "simulate" ? ReadMonteCarlo(settings) : null;
        if (link is null)
            return;

        double offset = PortableMath.ToDecibels(link.PayloadBitsPerSymbol);
        foreach (int rounds in roundCounts.Select(count => (int)count))
        {
            var curve = new Curve(curves++, CurveLabels.For(label, entry, protocol, rounds, method, roundCounts.Length > 1),
                protocol, rounds, method, link, seed, perSymbol, monteCarlo);
            if (!settings.HasInvalid)
                Check(settings, curve);
            foreach ((int index, double snr) in snrs.Index())
            {
                (double ebN0Db, double esN0Db) = perSymbol ? (snr - offset, snr) : (snr, snr + offset);
                ThresholdChoice[] choices = thresholds(rounds, index, ebN0Db);
                IsFull = Points.Count + choices.Length > Limits.Points;
                if (IsFull)
                    settings.Error(perSymbol ? "esN0Db" : "ebN0Db", $"the experiment has more than the limit of {Limits.Points} points; split it, or use larger steps");
                if (IsFull || choices.Length == 0)
                    return;
                Points.AddRange(choices.Select(choice => new Point(curve, ebN0Db, esN0Db, choice)));
            }
        }
    }

    private static MonteCarlo ReadMonteCarlo(Section settings) => new(
        StopReader.Read(settings.Inner("stop")), settings.Flag("forceAllRounds"), settings.Text("sampling") == "importance",
        (int?)settings.OptionalNumber("maxRestarts"));

    private static void Check(Section settings, Curve curve)
    {
        LinkSettings link = curve.Link;
        string? noFormula = FormulaObstacle(curve);
        if (curve.MonteCarlo is null && noFormula is not null)
            settings.Error("method", $"the formulas do not describe {noFormula}; use \"simulate\"");
        if (curve.Protocol.UsesThreshold && settings.At("threshold") is { Kind: NodeKind.Text, Text: "analytic" } && noFormula is not null)
            settings.Error("threshold", $"the throughput formula does not describe {noFormula}; use \"simulated\"");
        if (curve.MonteCarlo is { Importance: true } && DefensiveMixture.Obstacle(link) is string obstacle)
            settings.Error("sampling", $"importance sampling does not apply here: {obstacle}; use \"plain\"");
        if (link.SentBits == link.InformationBits && PacketLayout.ParityCuts(new(curve.Protocol, curve.Rounds, 1, false)).Length > 0)
            settings.Error("protocol", $"\"{curve.Protocol.Name}\" sends parts of the parity bits, and this link has none; set \"code\"");
        if ((double)(link.Code?.Matrix.Ones ?? 0) * link.Decoder.Iterations * curve.Rounds > Limits.TrialWork)
            settings.Error("decoder", "one trial would take minutes; use fewer iterations or rounds");
    }

    /// <summary>What the formulas leave out, or null if they describe the curve.</summary>
    private static string? FormulaObstacle(Curve curve) => curve.Link switch
    {
        { Code: not null } => "a coded link",
        { Channel.Fading: FadingKind.None } => "the awgn channel (they assume Rayleigh fading)",
        { Channel.RicianFactor: > 0 } => "Rician fading",
        { Channel.Correlation: > 0 } => "correlated transmissions",
        { Channel.EstimationError: > 0 } => "channel estimation error",
        { CrcBits: > 0 } => "a real CRC",
        { ExactLlrs: true } => "exact LLRs (they assume the nearest symbol, as max-log decides)",
        LinkSettings link when link.Ofdm.CyclicPrefix < link.Channel.Profile.Length => "a cyclic prefix shorter than the channel",
        _ => curve.Protocol is ChaseCombining or SelectiveRetransmission ? null : $"protocol \"{curve.Protocol.Name}\"",
    };
}
