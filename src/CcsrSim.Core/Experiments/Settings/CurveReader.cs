using CcsrSim.Experiments.Syntax;
using CcsrSim.Protocols;
using CcsrSim.Simd;
using CcsrSim.Simulation;

namespace CcsrSim.Experiments.Settings;

/// <summary>Turns the entries of an experiment into curves and points.</summary>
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
        string method = settings.Text("method");
        Protocol protocol = ReadProtocol(settings);
        if (!settings.Has("ebN0Db") && !settings.Has("esN0Db"))
            settings.Error("ebN0Db", "the SNR is missing; add \"ebN0Db\": 10, a list or a range (or \"esN0Db\")");
        bool perSymbol = settings.Has("esN0Db");
        double[] snrs = Sweep.Read(settings, perSymbol ? "esN0Db" : "ebN0Db"),
            roundCounts = settings.Numbers("rounds");
        ThresholdsAt thresholds = protocol.UsesThreshold
            ? ThresholdReader.Read(settings, snrs.Length, files)
            : (_, _, _) => ThresholdReader.NotUsed;
        LinkSettings? link = links.Read(
            settings,
            resends: protocol.UsesThreshold || new HarqMachine(protocol, 2, 0, false).Resends
        );
        bool searches = protocol.UsesThreshold && settings.At("threshold").Text == "simulated";
        long seed = method == "simulate" || searches ? (long)settings.Number("seed") : 0;
        MonteCarlo? monteCarlo = method == "simulate" ? ReadMonteCarlo(settings) : null;
        if (link is null)
            return;

        foreach (int rounds in roundCounts.Select(count => (int)count).TakeWhile(_ => !IsFull))
        {
            string name = CurveLabels.For(label, entry, protocol, rounds, method, roundCounts.Length > 1);
            var curve = new Curve(curves++, name, protocol, rounds, method, link, seed, perSymbol, monteCarlo);
            if (!settings.HasInvalid)
                CurveChecks.Check(settings, curve);
            AddPoints(settings, curve, snrs, thresholds);
        }
    }

    private Protocol ReadProtocol(Section settings)
    {
        string name = settings.Text("protocol");
        Protocol protocol = protocols.First(candidate => candidate.Name == name);
        return protocol is IncrementalRedundancy
            ? new IncrementalRedundancy((int?)settings.OptionalNumber("increments"))
            : protocol;
    }

    private void AddPoints(Section settings, Curve curve, double[] snrs, ThresholdsAt thresholds)
    {
        double offset = PortableMath.ToDecibels(curve.Link.PayloadBitsPerSymbol);
        foreach ((int index, double snr) in snrs.Index())
        {
            (double ebN0Db, double esN0Db) = curve.SnrIsPerSymbol ? (snr - offset, snr) : (snr, snr + offset);
            ThresholdChoice[] choices = thresholds(curve.Rounds, index, ebN0Db);
            IsFull = Points.Count + choices.Length > Limits.Points;
            if (IsFull)
                settings.Error(
                    curve.SnrIsPerSymbol ? "esN0Db" : "ebN0Db",
                    $"the experiment has more than the limit of {Limits.Points} points; split it, or use larger steps"
                );
            if (IsFull || choices.Length == 0)
                return;
            Points.AddRange(choices.Select(choice => new Point(curve, ebN0Db, esN0Db, choice)));
        }
    }

    private static MonteCarlo ReadMonteCarlo(Section settings) =>
        new(
            StopReader.Read(settings.Inner("stop")),
            settings.Flag("forceAllRounds"),
            settings.Text("sampling") == "importance",
            (int?)settings.OptionalNumber("maxRestarts")
        );
}
