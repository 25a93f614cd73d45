using OxyPlot;
using OxyPlot.Axes;

namespace CcsrSim.Cli.Plotting;

/// <summary>A figure's axes as OxyPlot draws them: ticks, their labels, the grid and the titles.</summary>
internal static class ChartAxes
{
    public const double FontSize = 14;
    private const double NameFontSize = 12.5,
        LeastLength = 440;

    /// <summary>The height that names need when they stand on end, because they do not fit side by side; else 0.</summary>
    public static double UprightHeight(PlotAxis x)
    {
        double widest = x.Names.Select(name => PlotFont.Width(Shortened(name), NameFontSize)).DefaultIfEmpty().Max();
        return (widest + 8) * x.Names.Length > LeastLength ? widest : 0;
    }

    /// <summary>The names of one axis tend to differ at their ends.</summary>
    public static string Shortened(string name)
    {
        const int Kept = 24;
        string[] letters = [.. name.EnumerateRunes().Select(rune => rune.ToString())];
        return letters.Length > 2 * Kept + 1 ? string.Concat([.. letters[..Kept], "…", .. letters[^Kept..]]) : name;
    }

    public static Axis Horizontal(PlotAxis x)
    {
        bool hasLongLabels = x.Narrowness > 100 || Math.Abs(Math.Log10(x.Max - x.Min)) > 3;
        var axis = new LinearAxis { Position = AxisPosition.Bottom, IntervalLength = hasLongLabels ? 130 : 50 };
        if (x.IsWhole)
            (axis.MinimumMajorStep, axis.MinimumMinorStep) = (1, 1);
        if (x.Names.Length > 0)
        {
            (axis.MajorStep, axis.MinorStep, axis.FontSize, axis.TitleFontSize) = (
                x.NameStep,
                x.NameStep,
                NameFontSize,
                FontSize
            );
            axis.Angle = UprightHeight(x) > 0 ? -90 : 0;
            // OxyPlot reads "_{" and "^{" as markup, so a hair space is put between them.
            axis.LabelFormatter = place =>
                Shortened(x.Names.ElementAtOrDefault((int)Math.Round(place)) ?? "").Replace("{", "\u200A{");
        }
        return Styled(axis, x);
    }

    public static Axis Vertical(PlotAxis y)
    {
        double decades = y.Logarithmic ? Math.Log10(y.Max) - Math.Log10(y.Min) : 0;
        Axis axis = !y.Logarithmic
            ? new LinearAxis { IntervalLength = 36 }
            : new LogarithmicAxis
            {
                IntervalLength = decades < 1 ? 22 : Math.Max(22, 300 / decades),
                MinorGridlineStyle = decades <= 7 ? LineStyle.Solid : LineStyle.None,
                MinorGridlineColor = OxyColor.FromRgb(240, 240, 240),
                LabelFormatter = value =>
                    Math.Abs(Math.Log10(value) - Math.Round(Math.Log10(value))) < 1e-12
                        ? $"10^{{{Number(Math.Round(Math.Log10(value)))}}}"
                        : $"{value:0.##########e0}".Replace('-', '−'),
            };
        axis.Position = AxisPosition.Left;
        return Styled(axis, y);
    }

    private static string Number(double value) => $"{value + 0.0:G11}".Replace("E+", "e").Replace('E', 'e').Replace('-', '−');

    private static Axis Styled(Axis axis, PlotAxis range)
    {
        // The margins keep rounding from dropping the labels at the ends.
        (axis.Minimum, axis.Maximum, axis.Title) = (range.At(-1e-9), range.At(1 + 1e-9), range.Title);
        (axis.TickStyle, axis.MajorTickSize, axis.MinorTickSize) = (TickStyle.Inside, 5, 2.5);
        (axis.AxisTitleDistance, axis.AxisTickToLabelDistance) = (8, 7);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, OxyColor.FromRgb(218, 218, 218));
        axis.LabelFormatter ??= Number;
        return axis;
    }
}
