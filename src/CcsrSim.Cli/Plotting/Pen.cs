using OxyPlot;

namespace CcsrSim.Cli.Plotting;

/// <summary>Draws lines and markers in a trace's style.</summary>
internal sealed class Pen(IRenderContext canvas, TraceStyle style)
{
    private const EdgeRenderingMode Smooth = EdgeRenderingMode.PreferGeometricAccuracy;
    private const double Outline = 1.2;

    /// <summary>A bar with an arrow that points down from it.</summary>
    private static readonly ScreenVector[] Limit =
    [
        new(-3.4, 0),
        new(3.4, 0),
        new(0, 0),
        new(0, 5.4),
        new(-2.4, 5.4),
        new(0, 9.9),
        new(2.4, 5.4),
        new(0, 5.4),
        new(0, 0),
    ];

    private readonly OxyColor colour = OxyColor.Parse($"#{style.Colour}");

    public void Line(IList<ScreenPoint> points)
    {
        if (style.Dashes is double[] dashes)
            canvas.DrawLine(points, colour, style.IsBold ? 1.6 : 1, Smooth, dashes.Length > 0 ? dashes : null, LineJoin.Round);
    }

    public void Bar(ScreenPoint from, ScreenPoint to) => canvas.DrawLine([from, to], colour, 1, Smooth);

    public void Mark(ScreenPoint at)
    {
        double radius = style.Filled ? 2.7 : 4.2;
        OxyColor fill = style.Filled ? colour : OxyColors.Undefined;
        ScreenPoint[] Corners(int count, double scale, double turns = 0) =>
            [
                .. from corner in Enumerable.Range(0, count)
                let angle = 2 * Math.PI * (turns + (double)corner / count)
                select at + new ScreenVector(Math.Sin(angle), -Math.Cos(angle)) * (scale * radius),
            ];
        ScreenPoint[] corners = style.Marker switch
        {
            Marker.Square or Marker.Cross => Corners(4, 1.25, 0.125),
            Marker.Diamond or Marker.Plus => Corners(4, 1.25),
            Marker.Triangle => Corners(3, 1.2),
            Marker.Wedge => Corners(3, 1.2, 0.5),
            Marker.Pentagon => Corners(5, 1.1),
            Marker.Asterisk => Corners(6, 1.2),
            Marker.UpperLimit => [.. Limit.Select(offset => at + offset)],
            _ => [],
        };
        if (style.Marker is Marker.Circle or Marker.Ring)
            canvas.DrawCircle(at, style.Marker == Marker.Ring ? 7.5 : radius, fill, colour, Outline, Smooth);
        else if (style.Marker is Marker.Cross or Marker.Plus or Marker.Asterisk)
            canvas.DrawLineSegments([.. corners.SelectMany(corner => new[] { at, corner })], colour, Outline, Smooth);
        else if (corners.Length > 0)
            canvas.DrawPolygon(corners, fill, colour, Outline, Smooth, null, LineJoin.Round);
    }
}
