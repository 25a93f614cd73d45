using CcsrSim.Statistics;

namespace CcsrSim.Cli.Plotting;

/// <summary>
/// A LaTeX document that draws a figure. Its numbers are written into it, so that it can be pasted into a paper whole.
/// </summary>
internal static class Pgfplots
{
    /// <summary>
    /// What TeX's fixed memory holds with room to spare. A marker with its bar takes as much as four points of a line.
    /// </summary>
    private const int MaxPoints = 4000,
        MarkerCost = 4,
        MaxLayers = 100;

    /// <summary>Whether it draws every point.</summary>
    public static bool Holds(Figure figure) => figure.Layers.Count <= MaxLayers && CostOf(figure.Layers) <= MaxPoints;

    public static void Write(Figure figure, Stream stream)
    {
        using var tex = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        (TexAxis x, TexAxis y, LegendLayout legend) = (new(figure.X, 'x'), new(figure.Y, 'y'), new(figure));
        List<string> title = Chart.TitleLines(figure);
        double centimetres = 12 + 0.6 * (legend.Lines + title.Count) + ChartAxes.UprightHeight(figure.X) / 25;
        tex.WriteLine(
            $$"""
            \documentclass{article}
            \usepackage[utf8]{inputenc}
            \usepackage[paperwidth=21cm, paperheight={{Math.Min(centimetres, 500):0}}cm, margin=1cm]{geometry}
            \usepackage{pgfplots}
            \pgfplotsset{compat=1.16}
            \pagestyle{empty}
            \begin{document}
            \centering
            \begin{tikzpicture}
            \begin{axis}[
              width=11cm, height=8cm, grid=major, clip=false,
              {{x.Options}},
              {{y.Options}},
              title={{{Lines(title)}}}, title style={align=center},
              legend style={at={(xticklabel cs:0.5)}, yshift=-7mm, anchor=north, draw=none, font=\small, cells={align=left} },
              legend columns={{Math.Max(legend.Columns.Length, 1)}}, legend cell align=left]
            """
        );
        WriteLayers(tex, [.. figure.Layers.Take(MaxLayers)], x, y);
        WriteLegend(tex, legend);
        tex.WriteLine("\\end{axis}\n\\end{tikzpicture}\n\\end{document}");
    }

    private static int CostOf(List<Layer> layers) =>
        layers.Sum(layer => layer.Points.Count * (layer.Style.Marker is null ? 1 : MarkerCost));

    private static void WriteLayers(StreamWriter tex, List<Layer> layers, TexAxis x, TexAxis y)
    {
        int step = (CostOf(layers) + MaxPoints - 1) / MaxPoints;
        // Without a plot, pgfplots would drop the axes' ranges and the legend.
        if (layers.Count == 0)
            tex.WriteLine($@"\addplot[forget plot, draw=none] coordinates {{({x.Start:G6},{y.Start:G6})}};");
        foreach ((TraceStyle style, var points) in layers)
        {
            bool hasBars = points.Any(point => point.Y.High > point.Y.Low);
            string bars = hasBars ? ", error bars/.cd, y dir=both, y explicit, error bar style={solid}, error mark=none" : "";
            tex.WriteLine($@"\addplot[forget plot, {Options(style)}{bars}] coordinates {{");
            foreach ((double at, Estimate value) in points.Where((_, i) => i % step == 0 || i == points.Count - 1))
            {
                (double middle, double low, double high) = value.Map(y.Coordinate);
                // In TeX's five digits, a longer bar on a logarithmic axis could end at 0 or below.
                double down = Math.Min(middle - low, y.IsLogarithmic ? 0.999 * middle : double.MaxValue);
                tex.WriteLine(
                    $"  ({x.Coordinate(at):G6},{middle:G6})" + (hasBars ? $" += (0,{high - middle:G6}) -= (0,{down:G6})" : "")
                );
            }
            tex.WriteLine("};");
        }
    }

    /// <summary>Pgfplots fills a legend row by row.</summary>
    private static void WriteLegend(StreamWriter tex, LegendLayout legend)
    {
        for (int row = 0; row < legend.Columns.FirstOrDefault([]).Length; row++)
        {
            foreach (LegendLayout.Entry[] column in legend.Columns)
            {
                LegendLayout.Entry entry = column.ElementAtOrDefault(row) ?? new([], TraceStyle.Blank);
                string image = entry.Style == TraceStyle.Blank ? "empty legend" : Options(entry.Style);
                tex.WriteLine($@"\addlegendimage{{{image}}} \addlegendentry{{{Lines(entry.Lines)}\enspace}}");
            }
        }
    }

    private static string Lines(List<string> lines) => string.Join(@"\\", lines.Select(TexText.Escape));

    private static string Options(TraceStyle style)
    {
        byte[] rgb = Convert.FromHexString(style.Colour);
        string colour = $"color={{rgb,255:red,{rgb[0]};green,{rgb[1]};blue,{rgb[2]}}}";
        return $"{colour}, {(style.IsBold ? "thick, " : "")}{Line(style)}, {Mark(style)}";
    }

    private static string Line(TraceStyle style) =>
        style.Dashes switch
        {
            null => "only marks",
            [] => "solid",
            double[] dashes => "dash pattern="
                + string.Join(' ', dashes.Select((length, i) => $"{(i % 2 == 0 ? "on" : "off")} {0.7 * length:0.#}pt")),
        };

    private static string Mark(TraceStyle style)
    {
        string filled = style.Filled ? "*" : "";
        return style.Marker switch
        {
            null => "no marks",
            Marker.Circle => style.Filled ? "mark=*" : "mark=o",
            Marker.Ring => "mark=o, mark size=4pt",
            Marker.Wedge => $"mark=triangle{filled}",
            Marker.Cross => "mark=x",
            Marker.Plus => "mark=+",
            Marker.UpperLimit => @"mark=text, text mark={$\downarrow$}, text mark style={top}",
            Marker shape => $"mark={shape.ToString().ToLowerInvariant()}{filled}",
        } + $", mark options={{solid{(style.Marker == Marker.Wedge ? ", rotate=180" : "")}}}";
    }
}
