using CcsrSim.Experiments.Results;
using CcsrSim.Experiments.Settings;
using CcsrSim.Statistics;

namespace CcsrSim.Cli.Plotting;

/// <param name="IsUpperLimit">Whether no event was seen, so that only the top of the interval can be drawn.</param>
internal readonly record struct Sample(double X, Estimate Y, bool IsUpperLimit, bool IsUntrusted);

/// <summary>One entry of a legend. A formula is drawn as a line, and a simulation as markers.</summary>
internal sealed record Trace(string Label, bool IsFormula, string Protocol, int Rounds, string Method, List<Sample> Samples);

/// <summary>What a plot shows, apart from how it is drawn.</summary>
internal sealed class Figure
{
    /// <summary>Formulas fall without end; unless asked, they are followed this far below the top of the plot.</summary>
    private const double FormulaRange = 1e-16;

    public Figure(PlotSettings settings, IReadOnlyList<StoredResults> runs)
    {
        Settings = settings;
        Title = runs.Any(run => run.IsPartial) ? $"{settings.Title} (PARTIAL results)".Trim() : settings.Title;
        Traces =
        [
            .. from run in runs
            from curve in run.Points.GroupBy(point => point.CurveIndex)
            from trace in TracesOf([.. curve], runs.Count > 1 ? $"{run.Name}: " : "")
            where trace.Samples.Count > 0
            select trace,
        ];
        YRange = ChooseYRange();
    }

    public PlotSettings Settings { get; }

    public string? Title { get; }

    public List<Trace> Traces { get; }

    public IEnumerable<Sample> Samples => Traces.SelectMany(trace => trace.Samples);

    /// <summary>The axis titles, with _{...} for subscripts.</summary>
    public string XTitle => TitleOf(Settings.X);

    public string YTitle => TitleOf(Settings.Y);

    /// <summary>The y axis: whole decades if it is logarithmic, and from 0 if it is not.</summary>
    public (double Bottom, double Top) YRange { get; }

    private (double, double) ChooseYRange()
    {
        double top = Samples.Select(sample => sample.Y.High).DefaultIfEmpty(1).Max();
        if (!Settings.Logarithmic)
            return Ordered(Settings.YMin ?? 0, Settings.YMax ?? (top > 0 ? 1.04 * top : 1));
        double bottom = Traces
            .SelectMany(trace =>
                trace.Samples.Select(sample =>
                    trace.IsFormula ? Math.Max(sample.Y.Value, top * FormulaRange)
                    : sample.IsUpperLimit ? sample.Y.High / 2
                    : Math.Max(sample.Y.Low, sample.Y.Value / 3)
                )
            )
            .DefaultIfEmpty(0.1)
            .Min();
        return Ordered(
            Settings.YMin ?? Math.Pow(10, Math.Floor(Math.Log10(Math.Max(bottom, 1e-300)))),
            Settings.YMax ?? Math.Pow(10, Math.Ceiling(Math.Log10(top)))
        );
    }

    private (double, double) Ordered(double bottom, double top) =>
        bottom < top ? (bottom, top)
        : Settings.YMin is null ? (top / 10, top)
        : (bottom, 10 * bottom);

    /// <summary>
    /// A curve that sweeps both the SNR and the threshold gives a trace for each value of the one that is not on the x axis.
    /// </summary>
    private IEnumerable<Trace> TracesOf(List<PointResult> curve, string prefix)
    {
        int snrs = curve.DistinctBy(point => point.EbN0Db).Count();
        bool sweepsBoth = curve.DistinctBy(point => (point.EbN0Db, point.Threshold)).Count() > snrs;
        string Suffix(PointResult point) =>
            !sweepsBoth ? ""
            : Settings.X == "threshold" ? $", {point.EbN0Db:0.###} dB"
            : $", τ = {point.Threshold:G4}";
        return curve
            .GroupBy(Suffix)
            .Select(group => new Trace(
                prefix + curve[0].Curve + group.Key,
                curve[0].IsFormula,
                curve[0].Protocol,
                curve[0].Rounds,
                curve[0].Method,
                [.. group.Select(SampleOf).OfType<Sample>().OrderBy(sample => sample.X)]
            ));
    }

    private Sample? SampleOf(PointResult point)
    {
        Estimate y;
        if (Settings.Y == "threshold" && point is { Threshold: double threshold, Metrics.Count: > 0 })
            y = new(threshold, threshold, threshold);
        else if (!point.Metrics.TryGetValue(Settings.Y, out y))
            return null;
        double x = Settings.X switch
        {
            "threshold" => point.Threshold ?? 0,
            "esn0_db" => point.EsN0Db,
            _ => point.EbN0Db,
        };
        return Settings.Logarithmic && y.High <= 0
            ? null
            : new(x, y, Settings.Logarithmic && y.Value <= 0, point.Untrusted.Contains(Settings.Y));
    }

    private static string TitleOf(string column) =>
        column switch
        {
            "ebn0_db" => "E_{b}/N_{0} (dB)",
            "esn0_db" => "E_{s}/N_{0} (dB)",
            "threshold" => "Threshold τ",
            "ber" => "Bit error rate",
            "fer" => "Frame error rate",
            "residual_ber" => "Residual bit error rate",
            "residual_fer" => "Residual frame error rate",
            "mean_delay" => "Mean delay (rounds)",
            _ => char.ToUpperInvariant(column[0]) + column[1..].Replace('_', ' '),
        };
}
