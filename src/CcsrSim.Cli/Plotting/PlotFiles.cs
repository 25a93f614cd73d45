using CcsrSim.Experiments.Results;
using CcsrSim.Experiments.Settings;
using OxyPlot;
using SkiaSharp;

namespace CcsrSim.Cli.Plotting;

/// <summary>Writes each plot as SVG, PDF and PNG, and as a table and a figure for pgfplots.</summary>
internal static class PlotFiles
{
    private const float PixelsPerUnit = 2.5f,
        PointsPerUnit = 0.6f;

    private static readonly (string Extension, Action<Figure, Stream> Write)[] Formats =
    [
        ("png", (figure, stream) => WritePng(new(figure), stream)),
        ("pdf", (figure, stream) => WritePdf(new(figure), stream)),
        ("svg", (figure, stream) => WriteSvg(new(figure), stream)),
        ("dat", Pgfplots.WriteTable),
        ("tex", Pgfplots.WriteFigure),
    ];

    public static IEnumerable<string> NamesOf(PlotSettings plot) => Formats.Select(format => $"{plot.Name}.{format.Extension}");

    /// <summary>The files of the plots. Each is drawn when it is written.</summary>
    public static List<(string Name, Action<Stream> Write)> Of(
        IReadOnlyList<StoredResults> runs,
        IEnumerable<PlotSettings> plots,
        Action<string> warn
    )
    {
        List<(string, Action<Stream>)> files = [];
        foreach (PlotSettings plot in plots)
        {
            var figure = new Figure(plot, runs);
            if (figure.Traces.Count == 0 && !runs.Any(run => run.IsPartial))
                warn($"plot {plot.Name} is empty: no point has a value of {plot.Y} that it can show");
            foreach ((string name, var format) in NamesOf(plot).Zip(Formats))
                files.Add((name, stream => format.Write(figure, stream)));
        }
        return files;
    }

    private static void WriteSvg(Chart chart, Stream stream) =>
        SvgExporter.Export(
            chart.Model,
            stream,
            Chart.Width,
            chart.Height,
            isDocument: true,
            new SkiaRenderContext(null),
            useVerticalTextAlignmentWorkaround: true
        );

    private static void WritePdf(Chart chart, Stream stream)
    {
        using SKDocument document = SKDocument.CreatePdf(stream);
        Render(chart, document.BeginPage((float)Chart.Width * PointsPerUnit, (float)chart.Height * PointsPerUnit), PointsPerUnit);
        document.Close();
    }

    private static void WritePng(Chart chart, Stream stream)
    {
        using var bitmap = new SKBitmap((int)(Chart.Width * PixelsPerUnit), (int)(chart.Height * PixelsPerUnit), isOpaque: true);
        using var canvas = new SKCanvas(bitmap);
        canvas.Clear(SKColors.White);
        Render(chart, canvas, PixelsPerUnit);
        using SKPixmap pixels = bitmap.PeekPixels();
        using SKData png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.NoFilters, zLibLevel: 4));
        png.SaveTo(stream);
    }

    private static void Render(Chart chart, SKCanvas canvas, float scale)
    {
        canvas.Scale(scale);
        IPlotModel model = chart.Model;
        model.Update(updateData: true);
        model.Render(new SkiaRenderContext(canvas), new OxyRect(0, 0, Chart.Width, chart.Height));
        // OxyPlot would draw its own exception into the picture.
        if (chart.Model.GetLastPlotException() is Exception error)
            throw new InvalidOperationException(error.Message, error);
    }
}
