using CcsrSim.Analysis;
using CcsrSim.Protocols;
using CcsrSim.Simd;
using CcsrSim.Simulation.Scheduling;
using CcsrSim.Statistics;

namespace CcsrSim.Experiments.Results;

/// <summary>From counts or formulas to a point's result.</summary>
internal static class PointResults
{
    public static PointResult FromFormula(Point point, double? threshold, UncodedAnalysis analysis) =>
        Row(
            point,
            threshold,
            new()
            {
                [Metric.ResidualBer.Name] = Certain(analysis.BitErrorRates(point.Curve.Rounds, threshold ?? 0)[^1]),
                [Metric.Throughput.Name] = Certain(PortableMath.Exp(analysis.LogThroughput(point.Curve.Rounds, threshold ?? 0))),
            }
        );

    public static PointResult FromCounts(Point point, double? threshold, Measurement measurement, string stopReason)
    {
        Tally tally = measurement.Tally;
        if (tally.TrialCount == 0)
            return Row(point, threshold, [], measurement, stopReason);
        TrialShape shape = measurement.Scenario.Shape;
        Dictionary<string, Estimate> metrics = Metric.Standard.ToDictionary(
            metric => metric.Name,
            metric => metric.Of(tally, shape)
        );
        if (point.Curve.Link.CrcBits > 0)
            metrics[Metric.UndetectedRate.Name] = Metric.UndetectedRate.Of(tally, shape);
        if (point.Curve.Link.Code is not null)
            metrics["mean_iterations"] = Certain(tally[Quantity.DecoderIterations] / tally[Quantity.Decodings]);

        int? maxRestarts = point.Curve.MonteCarlo!.MaxRestarts;
        var arq = new ArqLayer([.. tally.Unaccepted.Select(count => Math.Min(count / tally.TrialCount, 1))], maxRestarts);
        if (maxRestarts is int limit)
            metrics["packet_loss"] = Metric.RestartRate.Of(tally, shape).Map(failure => ArqLayer.Loss(failure, limit));
        if (arq.MeanDelay is double delay)
            metrics["mean_delay"] = Certain(delay);
        return Row(point, threshold, metrics, measurement, stopReason, maxRestarts is null ? null : arq.Delays());
    }

    /// <summary>A point that was interrupted before its first trial.</summary>
    public static PointResult NotStarted(Point point) => Row(point, point.Threshold.Value, [], stopReason: PointResult.Partial);

    private static Estimate Certain(double value) => new(value, value, value);

    private static PointResult Row(
        Point point,
        double? threshold,
        Dictionary<string, Estimate> metrics,
        Measurement? measurement = null,
        string? stopReason = null,
        IEnumerable<(long, double)>? delays = null
    )
    {
        Curve curve = point.Curve;
        Tally? tally = measurement?.Tally,
            weighted = curve.MonteCarlo is { Importance: true } ? tally : null;
        return new()
        {
            CurveIndex = curve.Index,
            Curve = curve.Label,
            Protocol = curve.Protocol.Name,
            Rounds = curve.Rounds,
            Method = curve.Method,
            EbN0Db = point.EbN0Db,
            EsN0Db = point.EsN0Db,
            Threshold = threshold,
            StopReason = stopReason,
            Metrics = metrics,
            Tally = tally,
            Seconds = measurement?.Seconds ?? 0,
            Delays = delays,
            EffectiveSamples = weighted?.EffectiveEvents(curve.MonteCarlo!.Stop.Metric.Errors),
            Untrusted =
            [
                .. Metric
                    .ErrorRates.Where(metric => weighted?.EffectiveEvents(metric.Y) < StopRule.TrustedEvents)
                    .Select(metric => metric.Name),
            ],
        };
    }
}
