using CcsrSim.Experiments.Results;
using CcsrSim.Statistics;

namespace CcsrSim.Cli.Terminal;

/// <summary>The main columns of the results, for reading on a screen.</summary>
internal static class ResultTable
{
    public static void Write(TextWriter writer, IReadOnlyList<PointResult> points)
    {
        // With one round the last attempt is the only one, and the residual rates repeat the others.
        bool showResidual = points.Any(point => point.Rounds > 1 || point.IsFormula);
        TextTable.Write(
            writer,
            points,
            ("curve", true, point => point.Curve),
            ("Eb/N0", false, point => $"{point.EbN0Db:0.###}"),
            ("threshold", false, point => $"{point.Threshold:G4}"),
            ("trials", false, point => $"{point.Trials}"),
            ("BER", false, point => Rate(point, Metric.Ber)),
            ("FER", false, point => Rate(point, Metric.Fer)),
            ("residual BER", false, point => showResidual ? Rate(point, Metric.ResidualBer) : ""),
            ("throughput", false, point =>
                point.Metrics.TryGetValue(Metric.Throughput.Name, out Estimate estimate) ? $"{estimate.Value:0.0000}" : ""
            ),
            ("stop", true, point => point.StopReason ?? "")
        );
        if (points.Any(point => point.Untrusted.Count > 0))
            writer.WriteLine(
                $"? fewer than {StopRule.TrustedEvents} effective samples: neither the estimate nor its interval can be trusted"
            );
    }

    /// <summary>The value with half the width of its interval, or the upper limit if no error was seen.</summary>
    private static string Rate(PointResult point, Metric metric)
    {
        if (!point.Metrics.TryGetValue(metric.Name, out Estimate rate))
            return "";
        string doubt = point.Untrusted.Contains(metric.Name) ? "?" : "";
        return point.IsFormula ? $"{rate.Value:0.00e+00}      "
            : rate.Value == 0 ? $"{doubt}<{rate.High:0.00e+00}      "
            : $"{doubt}{rate.Value:0.00e+00} {(rate.RelativeError < 9.99 ? $"±{100 * rate.RelativeError:0}%" : "wide"),5}";
    }
}
