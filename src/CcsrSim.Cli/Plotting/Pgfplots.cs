using System.Text.RegularExpressions;
using CcsrSim.Experiments.Results;
using CcsrSim.Statistics;

namespace CcsrSim.Cli.Plotting;

/// <summary>A figure for LaTeX: its numbers as a table, and a document that draws them.</summary>
internal static partial class Pgfplots
{
    /// <summary>
    /// A row for each sample, with the number of its trace. Below the header come the traces' labels, as comments.
    /// </summary>
    public static void WriteTable(Figure figure, Stream stream)
    {
        using var table = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        table.WriteLine("trace x y low high upperlimit");
        if (figure.Title is not null)
            table.WriteLine($"% {figure.Title}");
        foreach ((int index, Trace trace) in figure.Traces.Index())
        {
            table.WriteLine($"% trace {index}: {Escape(trace.Label)}");
            foreach ((double x, Estimate y, bool isLimit, _) in trace.Samples)
            {
                double[] cells = isLimit
                    ? [x, double.NaN, double.NaN, double.NaN, y.High]
                    : [x, y.Value, y.Low, y.High, double.NaN];
                table.WriteLine(
                    $"{index} {string.Join(' ', cells.Select(cell => double.IsNaN(cell) ? "nan" : ResultColumns.Format(cell)))}"
                );
            }
        }
    }

    /// <summary>The numbers are written into the document itself, so that it can be pasted into a paper whole.</summary>
    public static void WriteFigure(Figure figure, Stream stream)
    {
        using var tex = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        (double bottom, double top) = figure.YRange;
        tex.WriteLine(
            $$"""
            \documentclass{article}
            \usepackage{pgfplots}
            \pgfplotsset{compat=1.16}
            \pagestyle{empty}
            \begin{document}
            \begin{tikzpicture}
            \begin{axis}[
              width=11cm, height=8cm, grid=major, unbounded coords=jump, enlarge x limits=0.025,
              ymode={{(figure.Settings.Logarithmic ? "log" : "normal")}}, ymin={{ResultColumns.Format(
                bottom
            )}}, ymax={{ResultColumns.Format(top)}},
              title={{{Escape(figure.Title ?? "")}}}, xlabel={{{AxisTitle(figure.XTitle)}}}, ylabel={{{AxisTitle(
                figure.YTitle
            )}}},
              legend style={at={(0.5,-0.2)}, anchor=north, draw=none, font=\small}, legend columns=2, legend cell align=left]
            """
        );
        foreach ((Trace trace, TraceStyle style) in figure.Traces.Zip(TraceStyle.For(figure.Traces)))
        {
            byte[] rgb = Convert.FromHexString(style.Colour);
            string colour = $"color={{rgb,255:red,{rgb[0]};green,{rgb[1]};blue,{rgb[2]}}}";
            string bars = trace.IsFormula
                ? ""
                : ", error bars/.cd, y dir=both, y explicit, error bar style={solid}, error mark=none";
            tex.WriteLine($@"\addplot[{colour}, {Line(style)}, {Mark(style)}{bars}] coordinates {{");
            foreach ((double x, Estimate y, bool isLimit, _) in trace.Samples)
            {
                tex.WriteLine(
                    isLimit ? $"  ({x},nan)"
                    : trace.IsFormula ? $"  ({x},{y.Value:G6})"
                    : $"  ({x},{y.Value:G6}) += (0,{y.High - y.Value:G6}) -= (0,{y.Value - Math.Min(Math.Max(y.Low, bottom), y.Value):G6})"
                );
            }
            tex.WriteLine($@"}}; \addlegendentry{{{Escape(trace.Label)}}}");
            if (trace.Samples.Any(sample => sample.IsUpperLimit))
            {
                tex.WriteLine(
                    $@"\addplot[{colour}, only marks, forget plot, mark=text, text mark={{$\downarrow$}}, text mark style={{top}}] coordinates {{"
                        + string.Join(
                            ' ',
                            trace
                                .Samples.Where(sample => sample.IsUpperLimit)
                                .Select(sample => $"({sample.X},{sample.Y.High:G6})")
                        )
                        + "};"
                );
            }
        }
        tex.WriteLine("\\end{axis}\n\\end{tikzpicture}\n\\end{document}");
    }

    /// <summary>Text as LaTeX prints it, never as commands.</summary>
    public static string Escape(string text) =>
        string.Concat(
            text.Select(c =>
                c switch
                {
                    '\\' => @"\textbackslash{}",
                    '~' => @"\textasciitilde{}",
                    '^' => @"\textasciicircum{}",
                    '$' => @"{\char36}",
                    '{' or '}' or '&' or '#' or '%' or '_' => $@"\{c}",
                    '<' or '>' or '|' => $"${c}$",
                    '[' or ']' => $"{{{c}}}",
                    'τ' => @"$\tau$",
                    'μ' or 'µ' => @"$\mu$",
                    'ρ' => @"$\rho$",
                    'σ' => @"$\sigma$",
                    _ => c.ToString(),
                }
            )
        );

    private static string AxisTitle(string title) => Subscripted().Replace(title, "$$$0$$").Replace("τ", @"$\tau$");

    private static string Line(TraceStyle style) =>
        style.Dashes switch
        {
            null => "only marks",
            [] => "solid",
            double[] dashes => "dash pattern="
                + string.Join(' ', dashes.Select((length, i) => $"{(i % 2 == 0 ? "on" : "off")} {0.7 * length:0.#}pt")),
        };

    private static string Mark(TraceStyle style) =>
        style.Marker switch
        {
            null => "thick, no marks",
            Marker.Circle => style.Filled ? "mark=*" : "mark=o",
            Marker.Cross => "mark=x",
            Marker.Plus => "mark=+",
            Marker shape => $"mark={shape.ToString().ToLowerInvariant()}{(style.Filled ? "*" : "")}",
        } + ", mark options={solid}";

    [GeneratedRegex(@"\w_\{\w\}")]
    private static partial Regex Subscripted();
}
