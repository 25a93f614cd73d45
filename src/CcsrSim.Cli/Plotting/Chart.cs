using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace CcsrSim.Cli.Plotting;

/// <summary>Lays a figure out as an OxyPlot model, with the legend below the axes, where it covers no data.</summary>
internal sealed class Chart
{
    public const double Width = 560;
    private const double AxesHeight = 400,
        FontSize = 14,
        LegendFontSize = 12.5,
        LegendRowHeight = 17.5,
        LegendWidth = 490;
    private const int MaxLegendEntries = 30,
        MaxLabelLength = 70;

    /// <summary>A bar with an arrow that points down from it.</summary>
    private static readonly ScreenPoint[] LimitMarker =
    [
        new(-1, 0),
        new(1, 0),
        new(0, 0),
        new(0, 1.6),
        new(-0.7, 1.6),
        new(0, 2.9),
        new(0.7, 1.6),
        new(0, 1.6),
        new(0, 0),
    ];

    public Chart(Figure figure)
    {
        Model = new PlotModel
        {
            Title = figure.Title is null ? null : Literal(figure.Title),
            TitleFontSize = FontSize,
            TitleFontWeight = FontWeights.Normal,
            DefaultFont = "Inter, Helvetica, Arial, sans-serif",
            DefaultFontSize = FontSize,
            Background = OxyColors.White,
            Padding = new(6, 10, 14, 4),
            Axes = { XAxis(figure), YAxis(figure) },
        };
        foreach ((int index, (Trace trace, TraceStyle style)) in figure.Traces.Zip(TraceStyle.For(figure.Traces)).Index())
            Add(trace, style, inLegend: index < MaxLegendEntries, figure.YRange);
        AddLegendNote(
            figure.Traces.Count > MaxLegendEntries,
            $"and {figure.Traces.Count - MaxLegendEntries} more",
            new LineSeries { Color = OxyColors.Transparent }
        );
        AddLegendNote(
            figure.Samples.Any(sample => sample.IsUpperLimit),
            "no errors: 95% upper limit",
            UpperLimits([], OxyColors.Black)
        );
        AddLegendNote(figure.Samples.Any(sample => sample.IsUntrusted), "too few effective samples", Doubts([]));

        string[] entries = [.. Model.Series.Select(series => series.Title).OfType<string>()];
        double legendHeight = LegendRows(entries) * LegendRowHeight + 16;
        Height = AxesHeight + legendHeight;
        Model.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.BottomCenter,
                LegendOrientation = LegendOrientation.Vertical,
                LegendFontSize = LegendFontSize,
                LegendSymbolLength = 30,
                LegendColumnSpacing = 14,
                LegendLineSpacing = LegendRowHeight - LegendFontSize * SkiaRenderContext.LineHeight,
                LegendMargin = 2,
                LegendPadding = 4,
                LegendMaxHeight = legendHeight,
            }
        );
    }

    public PlotModel Model { get; }

    public double Height { get; }

    /// <summary>OxyPlot reads "_{" and "^{" as markup, so a hair space is put between them.</summary>
    private static string Literal(string text) =>
        (
            text.Length > MaxLabelLength
                ? text[..(MaxLabelLength - (char.IsLowSurrogate(text[MaxLabelLength]) ? 1 : 0))] + "…"
                : text
        )
            .Replace("_{", "_\u200A{")
            .Replace("^{", "^\u200A{");

    /// <summary>The fewest rows at which the legend's columns fit side by side.</summary>
    private static int LegendRows(string[] entries)
    {
        const double SymbolAndGaps = 48;
        double[] widths =
        [
            .. entries.Select(entry =>
                new SkiaRenderContext(null).MeasureText(entry, null, LegendFontSize, 0).Width + SymbolAndGaps
            ),
        ];
        return Enumerable
            .Range(1, entries.Length)
            .FirstOrDefault(rows => widths.Chunk(rows).Sum(column => column.Max()) <= LegendWidth, entries.Length);
    }

    private static LinearAxis XAxis(Figure figure)
    {
        double[] values = [.. figure.Samples.Select(sample => sample.X).DefaultIfEmpty()];
        double left = values.Min(),
            right = values.Max(),
            margin = right > left ? (right - left) / 40 : Math.Max(1, Math.Abs(left) / 100);
        return Styled(
            new LinearAxis
            {
                Position = AxisPosition.Bottom,
                Minimum = left - margin,
                Maximum = right + margin,
                IntervalLength = 50,
            },
            figure.XTitle
        );
    }

    private static Axis YAxis(Figure figure)
    {
        (double bottom, double top) = figure.YRange;
        Axis axis = !figure.Settings.Logarithmic
            ? new LinearAxis { IntervalLength = 36 }
            : new LogarithmicAxis
            {
                IntervalLength = top / bottom < 10 ? 22 : Math.Max(22, 300 / Math.Log10(top / bottom)),
                MinorGridlineStyle = top / bottom <= 1e7 ? LineStyle.Solid : LineStyle.None,
                MinorGridlineColor = OxyColor.FromRgb(240, 240, 240),
                LabelFormatter = value =>
                    Math.Abs(Math.Log10(value) - Math.Round(Math.Log10(value))) < 1e-6
                        ? $"10^{{{Math.Round(Math.Log10(value)) + 0.0}}}".Replace('-', '−')
                        : $"{value:0.#e0}",
            };
        // The margins keep rounding from dropping the labels at the ends.
        (axis.Position, axis.Minimum, axis.Maximum) = (AxisPosition.Left, bottom * (1 - 1e-9), top * (1 + 1e-9));
        return Styled(axis, figure.YTitle);
    }

    private static T Styled<T>(T axis, string title)
        where T : Axis
    {
        (axis.Title, axis.TickStyle, axis.AxisTitleDistance, axis.MajorTickSize, axis.MinorTickSize) = (
            title,
            TickStyle.Inside,
            8,
            5,
            2.5
        );
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, OxyColor.FromRgb(218, 218, 218));
        axis.LabelFormatter ??= value => $"{value + 0.0:G6}".Replace('-', '−');
        return axis;
    }

    private static LineSeries UpperLimits(IEnumerable<DataPoint> points, OxyColor colour) =>
        Markers(
            points,
            new()
            {
                MarkerType = MarkerType.Custom,
                MarkerOutline = LimitMarker,
                MarkerSize = 3.4,
                MarkerFill = colour,
                MarkerStroke = colour,
            }
        );

    private static LineSeries Doubts(IEnumerable<DataPoint> points) =>
        Markers(
            points,
            new()
            {
                MarkerType = MarkerType.Circle,
                MarkerSize = 7.5,
                MarkerFill = OxyColors.Transparent,
                MarkerStroke = OxyColors.Gray,
            }
        );

    private static LineSeries Markers(IEnumerable<DataPoint> points, LineSeries series)
    {
        (series.LineStyle, series.Color) = (LineStyle.None, OxyColors.Transparent);
        series.Points.AddRange(points);
        return series;
    }

    private void Add(Trace trace, TraceStyle style, bool inLegend, (double Bottom, double Top) range)
    {
        OxyColor colour = OxyColor.Parse($"#{style.Colour}");
        var bars = new LineSeries { Color = colour, StrokeThickness = 1 };
        bars.Points.AddRange(
            trace
                .Samples.Where(sample => !sample.IsUpperLimit && sample.Y.High > sample.Y.Low)
                .SelectMany(sample =>
                    new DataPoint[]
                    {
                        new(sample.X, Math.Max(sample.Y.Low, range.Bottom)),
                        new(sample.X, sample.Y.High),
                        DataPoint.Undefined,
                    }
                )
        );
        var line = new LineSeries
        {
            Title = inLegend ? Literal(trace.Label) : null,
            Color = style.Dashes is null ? OxyColors.Transparent : colour,
            Dashes = style.Dashes is { Length: > 0 } ? style.Dashes : null,
            StrokeThickness = trace.IsFormula ? 1.6 : 1,
            MarkerType = style.Marker is Marker marker ? Enum.Parse<MarkerType>(marker.ToString()) : MarkerType.None,
            MarkerSize = (style.Filled ? 2.7 : 4.2) * (style.Marker is Marker.Square or Marker.Diamond ? 0.9 : 1),
            MarkerFill = style.Filled ? colour : OxyColors.Transparent,
            MarkerStroke = colour,
            MarkerStrokeThickness = 1.2,
        };
        line.Points.AddRange(
            trace.Samples.Select(sample => sample.IsUpperLimit ? DataPoint.Undefined : new(sample.X, sample.Y.Value))
        );
        Model.Series.Add(bars);
        Model.Series.Add(line);
        Model.Series.Add(
            UpperLimits(
                trace.Samples.Where(sample => sample.IsUpperLimit).Select(sample => new DataPoint(sample.X, sample.Y.High)),
                colour
            )
        );
        Model.Series.Add(
            Doubts(
                trace
                    .Samples.Where(sample => sample.IsUntrusted)
                    .Select(sample => new DataPoint(sample.X, sample.IsUpperLimit ? sample.Y.High : sample.Y.Value))
            )
        );
    }

    private void AddLegendNote(bool applies, string text, LineSeries symbol)
    {
        symbol.Title = text;
        if (applies)
            Model.Series.Add(symbol);
    }
}
