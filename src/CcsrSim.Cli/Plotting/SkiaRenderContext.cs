using OxyPlot;
using SkiaSharp;

namespace CcsrSim.Cli.Plotting;

/// <summary>Lets OxyPlot draw on a Skia canvas. OxyPlot's own adapter can only use the fonts that are installed.</summary>
/// <param name="canvas">Null to measure text only.</param>
internal sealed class SkiaRenderContext(SKCanvas? canvas) : ClippingRenderContext
{
    private const double LineHeight = 1.21,
        Ascent = 0.97;

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    )
    {
        using SKPath path = PathThrough(points, close: false);
        Draw(path, OxyColors.Undefined, stroke, thickness, dashArray);
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    )
    {
        using SKPath path = PathThrough(points, close: true);
        Draw(path, fill, stroke, thickness, dashArray);
    }

    public override void DrawEllipse(
        OxyRect rect,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode
    )
    {
        using var path = new SKPath();
        path.AddOval(RectOf(rect));
        Draw(path, fill, stroke, thickness, null);
    }

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string? fontFamily,
        double fontSize,
        double fontWeight,
        double rotate,
        HorizontalAlignment halign,
        VerticalAlignment valign,
        OxySize? maxSize
    )
    {
        using SKPaint paint = PlotFont.Paint(fontSize);
        paint.Color = fill.ToUint();
        canvas!.Save();
        canvas.Translate((float)p.X, (float)p.Y);
        canvas.RotateDegrees((float)rotate);
        // Both alignments are -1, 0 or 1, from the start of the text to its end.
        canvas.DrawText(
            text,
            -paint.MeasureText(text) * ((int)halign + 1) / 2,
            (float)(fontSize * (Ascent - LineHeight * ((int)valign + 1) / 2)),
            paint
        );
        canvas.Restore();
    }

    /// <summary>OxyPlot measures a tick's label with its markup, which takes no room.</summary>
    public override OxySize MeasureText(string? text, string? fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text)
            ? OxySize.Empty
            : new(
                PlotFont.Width(text.StartsWith("10^{", StringComparison.Ordinal) ? $"10{text[4..^1]}" : text, fontSize),
                fontSize * LineHeight
            );

    protected override void SetClip(OxyRect clippingRectangle)
    {
        canvas!.Save();
        canvas.ClipRect(RectOf(clippingRectangle));
    }

    protected override void ResetClip() => canvas!.Restore();

    private static SKRect RectOf(OxyRect rect) => new((float)rect.Left, (float)rect.Top, (float)rect.Right, (float)rect.Bottom);

    private static SKPath PathThrough(IList<ScreenPoint> points, bool close)
    {
        var path = new SKPath();
        path.AddPoly([.. points.Select(point => new SKPoint((float)point.X, (float)point.Y))], close);
        return path;
    }

    private void Draw(SKPath path, OxyColor fill, OxyColor stroke, double thickness, double[]? dashes)
    {
        using var paint = new SKPaint
        {
            IsAntialias = true,
            Color = fill.ToUint(),
            StrokeWidth = (float)thickness,
            StrokeJoin = SKStrokeJoin.Round,
        };
        if (fill.IsVisible())
            canvas!.DrawPath(path, paint);
        if (!stroke.IsVisible() || thickness <= 0)
            return;
        using SKPathEffect? effect = dashes is null
            ? null
            : SKPathEffect.CreateDash([.. dashes.Select(length => (float)(length * thickness))], 0);
        (paint.Style, paint.Color, paint.PathEffect) = (SKPaintStyle.Stroke, stroke.ToUint(), effect);
        canvas!.DrawPath(path, paint);
    }
}
