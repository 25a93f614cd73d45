using CcsrSim.Coding;
using CcsrSim.Coding.Decoding;
using CcsrSim.Simulation;
using CcsrSim.Simulation.Scheduling;

namespace CcsrSim.Experiments;

/// <summary>
/// Keeps what release 1.0.0 counted. Where "auto" has since learnt a faster precision, a curve that has counts from that release
/// goes on in the precision that made them.
/// </summary>
internal static class ReleasedCounts
{
    /// <summary>The points as they are to be run with this cache.</summary>
    public static IReadOnlyList<Point> Adopt(IReadOnlyList<Point> points, CountCache cache, Action<RunMessage> say)
    {
        if (!cache.HasInherited)
            return points;
        List<Point> adopted = [];
        List<string> kept = [];
        HashSet<string> reasons = [];
        foreach (Point[] curve in points.GroupBy(point => point.Curve.Index, (_, members) => members.ToArray()))
        {
            Curve then = AsReleased(curve[0].Curve);
            Point[] released = [.. curve.Select(point => point with { Curve = then })];
            bool hasCounts = false;
            foreach (Scenario scenario in released.SelectMany(FirstScenarios))
            {
                (bool holds, bool setAside) = cache.Inheritance(scenario);
                hasCounts |= holds;
                if (setAside && reasons.Add(scenario.Superseded!.Reason))
                {
                    say(
                        RunMessage.Warning(
                            $"counts that release 1.0.0 stored for \"{then.Label}\" and curves like it are set aside, because "
                                + $"{scenario.Superseded.Reason}; their trials are run again"
                        )
                    );
                }
            }
            bool keeps = hasCounts && !ReferenceEquals(then, curve[0].Curve);
            if (keeps)
                kept.Add(then.Label);
            adopted.AddRange(keeps ? released : curve);
        }
        if (kept.Count > 0)
        {
            string curves = kept.Count == 1 ? $"\"{kept[0]}\" keeps" : $"\"{kept[0]}\" and {kept.Count - 1} more keep";
            say(
                RunMessage.Note(
                    $"{curves} the precision of the counts that release 1.0.0 stored; "
                        + "with --fresh, \"auto\" would take a faster one"
                )
            );
        }
        return adopted;
    }

    private static Curve AsReleased(Curve curve) =>
        curve is { PrecisionIsAuto: true, Link: { Code: { } code } link }
        && AutoThen(link, code) is var then
        && then != link.Decoder.Precision
            ? curve with
            {
                Link = link with { Decoder = link.Decoder with { Precision = then } },
            }
            : curve;

    /// <summary>What "auto" chose in release 1.0.0. This must never change.</summary>
    private static DecoderPrecision AutoThen(LinkSettings link, LdpcCode code)
    {
        bool isSparse = link.Constellation.BitsPerAxis == 1;
        bool wasAccurate = link.Decoder switch
        {
            { Schedule: DecoderSchedule.Flooding } => false,
            { Algorithm: DecoderAlgorithm.OffsetMinSum, Offset: >= 0.3 and <= 1 } => true,
            { Algorithm: DecoderAlgorithm.OffsetMinSum, Offset: 0 } => isSparse,
            { Algorithm: DecoderAlgorithm.NormalizedMinSum, Scale: 0.75 } => isSparse,
            _ => false,
        };
        bool llrsAreTrue = link.Channel.EstimationError == 0 && !(link.Ofdm.CyclicPrefix < link.Channel.Profile.Length);
        return wasAccurate && llrsAreTrue && LdpcCode.StandardNames.Contains(code.Name)
            ? DecoderPrecision.EightBit
            : DecoderPrecision.SinglePrecision;
    }

    /// <summary>Where a point's first counts would be. An uncoded link has neither a precision nor superseded counts.</summary>
    private static IEnumerable<Scenario> FirstScenarios(Point point) =>
        point switch
        {
            { Curve.Link.Code: null } => [],
            { Threshold.Search: ThresholdSearch.Simulated } => ThresholdRace
                .FirstField(point.Threshold.Range)
                .Select(point.HeatAt),
            _ => [point.ScenarioAt(point.Threshold.Value)],
        };
}
