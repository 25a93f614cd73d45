using CcsrSim.Experiments.Syntax;
using CcsrSim.Statistics;

namespace CcsrSim.Experiments.Settings;

/// <summary>Reads the "stop" section.</summary>
internal static class StopReader
{
    private const double DefaultErrors = 200,
        DefaultMinTrials = 10_000,
        DefaultMaxTrials = 10_000_000;

    public static StopRule Read(Section stop)
    {
        double? maxSeconds = stop.OptionalNumber("maxSeconds");
        if (stop.OptionalNumber("trials") is double trials)
            return StopRule.Exactly((long)trials) with { MaxSeconds = maxSeconds };

        string metric = stop.Text("metric");
        double? relativeError = stop.OptionalNumber("relativeError");
        double? errors = stop.OptionalNumber("errors", relativeError is null ? DefaultErrors : null);
        // A default gives way to the other limit, if that was set.
        double max = stop.OptionalNumber("maxTrials", Math.Max(DefaultMaxTrials, stop.OptionalNumber("minTrials") ?? 0))!.Value;
        double min = stop.OptionalNumber("minTrials", Math.Min(DefaultMinTrials, max))!.Value;
        if (min > max)
            stop.Error("minTrials", "it is more than maxTrials; lower it, or raise maxTrials");
        return new(
            Metric.Standard.First(candidate => candidate.Name == metric),
            errors,
            relativeError,
            (long)min,
            (long)max,
            maxSeconds
        );
    }
}
