using CcsrSim.Statistics;
using OxyPlot;

namespace CcsrSim.Cli.Plotting;

/// <summary>
/// Lays a figure out and draws it: the title, the axes, and the legend below them, where it covers no data. The page grows with
/// the text. OxyPlot draws the axes alone, as its own series cut markers at the frame, and its titles and legends do not wrap.
/// </summary>
internal sealed class Chart
{
    public const double Width = 560;
    private const string Fonts = "Inter, Helvetica, Arial, sans-serif";
    private const double Margin = 12,
        AxesHeight = 400,
        LineHeight = 17.5;
    private readonly Figure figure;
    private readonly List<string> title;
    private readonly LegendLayout legend;
    private readonly double axesTop,
        legendTop;

    public Chart(Figure figure)
    {
        (this.figure, title, legend) = (figure, TitleLines(figure), new(figure));
        axesTop = title.Count > 0 ? Margin / 2 + title.Count * LineHeight : 0;
        legendTop = axesTop + AxesHeight + ChartAxes.UprightHeight(figure.X);
        Height = legendTop + legend.Lines * LineHeight + Margin;
    }

    public double Height { get; }

    public static List<string> TitleLines(Figure figure) =>
        PlotFont.Wrap(figure.Title ?? "", ChartAxes.FontSize, Width - 4 * Margin);

    public void Draw(IRenderContext canvas)
    {
        OxyRect frame = DrawAxes(canvas);
        foreach (Layer layer in figure.Layers)
            DrawLayer(new(canvas, layer.Style), layer, frame);
        foreach ((int index, string line) in title.Index())
            Write(
                canvas,
                line,
                new(Width / 2, Margin / 2 + (index + 0.5) * LineHeight),
                ChartAxes.FontSize,
                HorizontalAlignment.Center
            );
        DrawLegend(canvas, left: Math.Min(frame.Center.X - legend.Width / 2, Width - Margin - legend.Width));
    }

    private static void Write(IRenderContext canvas, string text, ScreenPoint at, double size, HorizontalAlignment alignment) =>
        canvas.DrawText(at, text, OxyColors.Black, Fonts, size, FontWeights.Normal, 0, alignment, VerticalAlignment.Middle);

    private OxyRect DrawAxes(IRenderContext canvas)
    {
        var model = new PlotModel
        {
            DefaultFont = Fonts,
            DefaultFontSize = ChartAxes.FontSize,
            Padding = new(Margin, axesTop + Margin / 2, Margin, Height - legendTop + Margin / 2),
            Axes = { ChartAxes.Horizontal(figure.X), ChartAxes.Vertical(figure.Y) },
        };
        ((IPlotModel)model).Update(updateData: true);
        ((IPlotModel)model).Render(canvas, new(0, 0, Width, Height));
        // OxyPlot would draw its own exception into the picture.
        return model.GetLastPlotException() is Exception error
            ? throw new InvalidOperationException(error.Message, error)
            : model.PlotArea;
    }

    private void DrawLayer(Pen pen, Layer layer, OxyRect frame)
    {
        ScreenPoint At(double x, double y) =>
            new(frame.Left + figure.X.Fraction(x) * frame.Width, frame.Bottom - figure.Y.Fraction(y) * frame.Height);

        pen.Line([.. layer.Points.Select(point => At(point.X, point.Y.Value))]);
        foreach ((double x, Estimate y) in layer.Points)
        {
            if (y.High > y.Low)
                pen.Bar(At(x, y.Low), At(x, y.High));
            pen.Mark(At(x, y.Value));
        }
    }

    private void DrawLegend(IRenderContext canvas, double left)
    {
        foreach (LegendLayout.Entry[] column in legend.Columns)
        {
            double y = legendTop + LineHeight / 2;
            foreach ((List<string> lines, TraceStyle style) in column)
            {
                var pen = new Pen(canvas, style);
                pen.Line([new(left, y), new(left + LegendLayout.SymbolWidth, y)]);
                pen.Mark(new(left + LegendLayout.SymbolWidth / 2, style.Marker == Marker.UpperLimit ? y - 4 : y));
                foreach (string line in lines)
                {
                    Write(canvas, line, new(left + LegendLayout.Indent, y), LegendLayout.FontSize, HorizontalAlignment.Left);
                    y += LineHeight;
                }
            }
            left += LegendLayout.WidthOf(column) + LegendLayout.Gap;
        }
    }
}
