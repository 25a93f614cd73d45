using CcsrSim.Experiments.Results;
using CcsrSim.Statistics;

namespace CcsrSim.Cli.Plotting;

/// <summary>A figure's numbers, all of them, as a table for pgfplots or gnuplot.</summary>
internal static class PlotTable
{
    /// <summary>
    /// A row for each sample, with the number of its trace. Below the header come the traces' labels, as comments.
    /// </summary>
    public static void Write(Figure figure, Stream stream)
    {
        using var table = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        table.WriteLine("trace x y low high upperlimit");
        if (figure.Title is not null)
            table.WriteLine($"% {figure.Title}");
        foreach ((int place, string name) in figure.X.Names.Index())
            table.WriteLine($"% x {place}: {TexText.Escape(name)}");
        foreach ((int index, Trace trace) in figure.Traces.Index())
        {
            table.WriteLine($"% trace {index}: {TexText.Escape(trace.Label)}");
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
}
