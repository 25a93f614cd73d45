using System.Globalization;
using CcsrSim.Experiments.Syntax;

namespace CcsrSim.Experiments.Settings;

/// <summary>Reads a setting that is a number, a list or a range.</summary>
internal static class Sweep
{
    /// <summary>The values; none if the setting is wrong, which has then been reported.</summary>
    public static double[] Read(Section parent, string key)
    {
        if (parent.KindOf(key) != NodeKind.Section)
            return parent.Numbers(key);
        Section range = parent.Inner(key);
        if (!range.Has("from") || !range.Has("to"))
            parent.Error(key, "a range needs \"from\" and \"to\"");
        double step = range.Number("step");
        if (range.OptionalNumber("from") is not double from || range.OptionalNumber("to") is not double to || range.HasInvalid)
            return [];

        double steps = Math.Floor((to - from) / step + 1e-9);
        if (step == 0 || steps < 0)
            range.Error(
                "step",
                $"this step never leads from \"from\" to \"to\"; make it {(to < from ? "negative, or swap the two" : "positive")}"
            );
        else if (steps >= Limits.Points)
            range.Error("step", $"the range has more than the limit of {Limits.Points} points; use a larger step");
        else // Decimal arithmetic makes 0.1 + 0.2 the same point as a 0.3 that is typed.
            return [.. Enumerable.Range(0, (int)steps + 1).Select(i => At(from, step, i))];
        return [];
    }

    private static double At(double from, double step, int index) =>
        Math.Abs(from) + Math.Abs(step) < 1e20
            ? double.Parse(
                ((decimal)from + index * (decimal)step).ToString(CultureInfo.InvariantCulture),
                CultureInfo.InvariantCulture
            ) + 0.0
            : from + index * step;
}
