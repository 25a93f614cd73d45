using System.Globalization;

namespace CcsrSim.Experiments.Syntax;

/// <summary>Evenly spaced numbers: { "from": 0, "to": 8, "step": 1 }.</summary>
internal sealed class RangeShape : SectionShape
{
    public const string Form = "range";
    private readonly Setting<double?> from,
        to;
    private readonly Setting<double> step;
    private readonly Shape item;
    private readonly int maxCount;

    public RangeShape(Shape item, int maxCount)
    {
        (this.item, this.maxCount, Sweeps, Forms) = (item, maxCount, false, [Form]);
        from = Add(new Setting<double?>("from", item, null, "The first value.", node => node.Number, _ => null))
            .AlsoSpelt("start");
        to = Add(new Setting<double?>("to", item, null, "The last value, if a step lands on it.", node => node.Number, _ => null))
            .AlsoSpelt("end")
            .HintedFor("stop");
        step = this.Number("step", -1e300, 1e300, 1, "The distance between values.");
    }

    public IReadOnlyList<Setting> Bounds => [from, to, step];

    public override string Brief => Settings.Count == Bounds.Count ? "a range" : "a range; or an object";

    /// <summary>The values; none if the range is wrong, which has then been reported.</summary>
    public List<Node> Values(Section range)
    {
        if (!range.Has(from) || !range.Has(to))
            range.Error("a range needs \"from\" and \"to\"");
        double distance = range.Read(step);
        if (range.Read(from) is not double first || range.Read(to) is not double last || range.HasInvalid)
            return [];

        double steps = Math.Floor((last - first) / distance + 1e-9);
        if (distance == 0 || steps < 0)
        {
            string remedy = last < first ? "negative, or swap the two" : "positive";
            range.Error(step, $"this step never leads from \"from\" to \"to\"; make it {remedy}");
            return [];
        }
        if (steps >= maxCount)
        {
            range.Error(step, $"the range has more than the limit of {maxCount} points; use a larger step");
            return [];
        }
        Node place = range.At(step);
        List<Node> values = [.. Enumerable.Range(0, (int)steps + 1).Select(i => NodeOf(At(first, distance, i), place))];
        if (steps >= 1 && !double.IsInteger(distance))
            item.Check(values[1], values[1].Path, range.Problems); // whole numbers must stay whole
        return values.Exists(value => value.Kind == NodeKind.Invalid) ? [] : values;
    }

    private static Node NodeOf(double value, Node place) =>
        new(NodeKind.Number, place.Origin)
        {
            Number = value,
            Text = value.ToString(CultureInfo.InvariantCulture).Replace('E', 'e'),
            Path = place.Path[..place.Path.LastIndexOf('.')],
        };

    /// <summary>Decimal arithmetic makes 0.1 + 0.2 the same point as a 0.3 that is typed.</summary>
    private static double At(double first, double distance, int index) =>
        Math.Abs(first) + Math.Abs(distance) < 1e20
            ? double.Parse(
                ((decimal)first + index * (decimal)distance).ToString(CultureInfo.InvariantCulture),
                CultureInfo.InvariantCulture
            ) + 0.0
            : first + index * distance;
}
