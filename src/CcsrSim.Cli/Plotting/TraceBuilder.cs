using CcsrSim.Experiments;
using CcsrSim.Experiments.Results;
using CcsrSim.Experiments.Settings;
using CcsrSim.Input;
using CcsrSim.Statistics;

namespace CcsrSim.Cli.Plotting;

/// <summary>Joins results into traces: those that differ only in what the x axis shows belong together.</summary>
internal sealed class TraceBuilder
{
    private readonly PlotSettings plot;
    private readonly Dictionary<string, int> places = [];

    public TraceBuilder(PlotSettings plot, IReadOnlyList<StoredResults> runs)
    {
        this.plot = plot;
        bool IsChosen(PointResult point) =>
            plot.Curves.Any(name => PlotSettings.Names(name, point.Curve, point.Rounds, point.Swept));
        if (plot.Curves.Count > 0)
            runs = [.. runs.Select(run => run with { Points = [.. run.Points.Where(IsChosen)] })];
        List<PointResult> points = [.. runs.SelectMany(run => run.Points)];
        if (points.Any(point => XOf(point) is { Number: null }))
            foreach (SweptValue x in points.Select(XOf).OfType<SweptValue>())
                places.TryAdd(x.Text, places.Count);
        LeftOut = points.Find(point => XOf(point) is null)?.Curve;
        IEnumerable<Trace> traces =
            from run in runs
            from trace in TracesOf(run)
            select runs.Count > 1 ? trace with { Label = $"{run.Name}: {trace.Label}" } : trace;
        Traces = [.. traces.Concat(plot.References.Select(TraceOf)).Where(trace => trace.Samples.Count > 0)];
    }

    public List<Trace> Traces { get; }

    /// <summary>The label of a curve that has no place on the x axis, if there is one.</summary>
    public string? LeftOut { get; }

    /// <summary>The values of x if they are not all numbers. They stand at 0, 1, 2 and so on.</summary>
    public string[] XNames => [.. places.OrderBy(place => place.Value).Select(place => place.Key)];

    /// <summary>Whether a curve is one place on the x axis, rather than a trace of its own.</summary>
    private bool JoinsCurves => !plot.IsAgainstSnr && plot.X != "threshold";

    private static string Decibels(double value) => $"{Math.Round(value, 3) + 0.0} dB";

    private IEnumerable<Trace> TracesOf(StoredResults run)
    {
        ILookup<int, TargetResult> targets = run.Targets.ToLookup(target => target.CurveIndex);
        // Curves that agree even in their labels and their x are still kept apart, by their order.
        var families =
            from curve in run.Points.GroupBy(point => point.CurveIndex)
            where XOf(curve.First()) is not null
            group curve by (Label: LabelWithoutX(curve.First()), X: JoinsCurves ? XOf(curve.First())!.Text : "") into twins
            from twin in twins.Index()
            from point in twin.Item
            group point by (twins.Key.Label, twin.Index);
        return from family in families
               let first = family.First()
               from part in (plot.ShowsTargets ? TargetsOf([.. family], targets) : ValuesOf([.. family])).GroupBy(value =>
                   value.Suffix
               )
               select new Trace(
                   string.Join(", ", new[] { family.Key.Label, part.Key }.Where(text => text.Length > 0)),
                   new(first.Protocol, first.Rounds, first.Method),
                   [.. part.Select(value => value.Sample).OfType<Sample>().OrderBy(sample => sample.X)]
               );
    }

    /// <summary>
    /// The SNR and the threshold make a trace for each of their values, where they are swept and not on the x axis.
    /// </summary>
    private IEnumerable<(string Suffix, Sample? Sample)> ValuesOf(List<PointResult> points)
    {
        int Count<T>(Func<PointResult, T> key) => points.DistinctBy(key).Count();
        // Stored results do not say which form of the SNR was typed, but that one has round numbers.
        int Typed(Func<PointResult, double> snr) => points.Count(point => snr(point) == Math.Round(snr(point), 6));
        bool sweepsThreshold =
                Count(point => (point.CurveIndex, point.EbN0Db, point.Threshold))
                > Count(point => (point.CurveIndex, point.EbN0Db)),
            perSymbol = Typed(point => point.EsN0Db) > Typed(point => point.EbN0Db),
            namesSnr = JoinsCurves || (plot.X == "threshold" && sweepsThreshold),
            namesThreshold = plot.X != "threshold" && sweepsThreshold;
        return points.Select(point =>
        {
            string[] suffixes =
            [
                .. namesSnr ? [perSymbol ? $"Es/N0 {Decibels(point.EsN0Db)}" : Decibels(point.EbN0Db)] : Array.Empty<string>(),
                .. namesThreshold ? [$"τ = {point.Threshold:G4}"] : Array.Empty<string>(),
            ];
            return (string.Join(", ", suffixes), SampleOf(point, YOf(point)));
        });
    }

    /// <summary>A trace for each target, and for each threshold where those are swept.</summary>
    private IEnumerable<(string Suffix, Sample? Sample)> TargetsOf(
        List<PointResult> points,
        ILookup<int, TargetResult> targets
    ) =>
        from curve in points.DistinctBy(point => point.CurveIndex)
        let sweepsThreshold = targets[curve.CurveIndex].DistinctBy(target => target.Threshold).Count() > 1
        from target in targets[curve.CurveIndex]
        let y = plot.Y switch
        {
            "ebn0_db" => target.EbN0Db,
            "esn0_db" => target.EsN0Db,
            _ => target.GainDb,
        }
        select (
            $"{target.Metric} = {UserText.Number(target.Value)}{(sweepsThreshold ? $", τ = {target.Threshold:G4}" : "")}",
            SampleOf(curve, y)
        );

    private Trace TraceOf(Reference reference) =>
        new(
            reference.Label,
            null,
            [
                .. reference
                    .X.Zip(reference.Y, (x, y) => new Sample(x, new(y, y, y)))
                    .Where(sample => !plot.Logarithmic || sample.Y.Value > 0)
                    .OrderBy(sample => sample.X),
            ]
        );

    private Sample? SampleOf(PointResult point, Estimate? value) =>
        value is Estimate y && XOf(point) is SweptValue x && (y.High > 0 || !plot.Logarithmic)
            ? new(
                places.Count > 0 ? places[x.Text] : x.Number!.Value,
                y,
                plot.Logarithmic && y.Value <= 0,
                point.Untrusted.Contains(plot.Y)
            )
            : null;

    private Estimate? YOf(PointResult point) =>
        plot.Y == "threshold" && point is { Threshold: double threshold, Metrics.Count: > 0 }
            ? new(threshold, threshold, threshold)
        : point.Metrics.TryGetValue(plot.Y, out Estimate y) ? y
        : null;

    /// <summary>Null if the point takes no part in the sweep.</summary>
    private SweptValue? XOf(PointResult point) =>
        plot.X switch
        {
            "ebn0_db" => new(plot.X, "", point.EbN0Db),
            "esn0_db" => new(plot.X, "", point.EsN0Db),
            "threshold" => new(plot.X, "", point.Threshold ?? 0),
            "rounds" => new(plot.X, UserText.Counted(point.Rounds, "round"), point.Rounds),
            "curve" => new(plot.X, point.Curve, null),
            _ => point.Swept.FirstOrDefault(value => value.Path == plot.X),
        };

    /// <summary>A label lists what sets its curve apart: a setting as its key and value, or as the value alone.</summary>
    private string LabelWithoutX(PointResult point)
    {
        if (!JoinsCurves || plot.X == "curve")
            return JoinsCurves ? "" : point.Curve;
        string value = UserText.Shorten(XOf(point)!.Text),
            label = $", {point.Curve}, ";
        foreach (string part in new[] { $", {plot.X.Split('.')[^1]} {value}, ", $", {value}, " })
        {
            if (label.LastIndexOf(part, StringComparison.OrdinalIgnoreCase) is >= 0 and int start)
                return label.Remove(start, part.Length - 2).Trim(',', ' ');
        }
        return point.Curve;
    }
}
