using CcsrSim.Experiments;
using CcsrSim.Experiments.Results;

namespace CcsrSim.Cli.Terminal;

/// <summary>The table of a run that is going on. On too short a screen, it scrolls when all work has left its rows.</summary>
internal sealed class LiveTable(ResultTable table)
{
    private int top;

    public List<LiveLine> Lines(IReadOnlyList<PointResult> points, IEnumerable<Activity> activities, ScreenSize room)
    {
        int height = room.Height - 1,
            mostRows = height - TextTable.HeadingLines;
        if (mostRows < 1 || points.Count == 0)
            return [];
        Dictionary<int, string> working = Working(points, activities);

        List<TableLine> Page()
        {
            int[] places = [.. Enumerable.Range(top, Math.Min(mostRows, points.Count - top))];
            IEnumerable<TextColumn<int>> columns = table
                .Columns()
                .Select(column => new TextColumn<int>(column.Heading, at => column.Cell(points[at]), IsValue: column.IsValue))
                .Append(new("state", at => working.GetValueOrDefault(at) ?? StateOf(points[at]), AlignLeft: true));
            List<TableLine> lines = TextTable.Lay(places, at => points[at].Curve, columns, room.Width - 1)[0];
            return [.. lines.Take(height).Select(line => line with { Row = top + line.Row })];
        }
        bool ShowsWork(List<TableLine> lines) => lines.Any(line => line.Row is int at && working.ContainsKey(at));
        Emphasis EmphasisOf(int? place) =>
            place is not int at ? Emphasis.None
            : working.ContainsKey(at) ? Emphasis.Strong
            : points[at].StopReason == PointResult.Partial ? Emphasis.Faint
            : Emphasis.None;

        top = Math.Min(top, points.Count - 1);
        List<TableLine> page = Page();
        if (working.Count > 0 && !ShowsWork(page))
        {
            // The last page is kept full. Names of curves may take lines of their own, and so push rows out of it.
            int first = working.Keys.Min();
            top = Math.Clamp(points.Count - mostRows, 0, first);
            while (!ShowsWork(page = Page()) && top < first)
                top++;
        }
        List<LiveLine> shown = [.. page.Select(line => new LiveLine(line.Text, EmphasisOf(line.Row)))];
        int hidden = points.Count - page.Count(line => line.Row is not null);
        return hidden == 0 ? shown : [.. shown, new($"... and {hidden} more", Emphasis.Faint)];
    }

    /// <summary>What is being done now, by the place of the point.</summary>
    private static Dictionary<int, string> Working(IReadOnlyList<PointResult> points, IEnumerable<Activity> activities)
    {
        ILookup<(int, double), Activity> bySnr = activities
            .Where(activity => !activity.IsTarget)
            .ToLookup(activity => (activity.Point.Curve.Index, activity.Point.EbN0Db));
        Dictionary<int, string> working = [];
        foreach ((int place, PointResult point) in points.Index())
        {
            foreach (Activity activity in bySnr[(point.CurveIndex, point.EbN0Db)])
            {
                if (activity.Point.Threshold.Value is not double given || given == point.Threshold)
                    working[place] = activity.Search is null ? $"> {100 * activity.Fraction,3:0}%" : "> search";
            }
        }
        return working;
    }

    private static string StateOf(PointResult point) =>
        point.StopReason == PointResult.Partial ? "waiting" : point.StopReason ?? "";
}
