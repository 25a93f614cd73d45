using System.Globalization;
using System.Text.RegularExpressions;

namespace CcsrSim.Cli.Plotting;

/// <summary>
/// An axis for pgfplots. TeX computes with about five digits, so an axis that is very narrow for its values, or very far from 1,
/// runs from 0 to 1 instead, and its ticks are labelled here.
/// </summary>
/// <param name="letter">x or y.</param>
internal sealed partial class TexAxis(PlotAxis axis, char letter)
{
    private readonly bool isRescaled = axis.Logarithmic
        ? axis.Max < 2 * axis.Min || Math.Abs(axis.Fraction(1)) > 30
        : axis.Narrowness > 100 || Math.Abs(Math.Log10(axis.Max - axis.Min)) > 20;

    public bool IsLogarithmic => axis.Logarithmic && !isRescaled;

    public double Start => Coordinate(axis.Min);

    public string Options =>
        $"{letter}mode={(IsLogarithmic ? "log" : "normal")}, {letter}min={Coordinate(axis.Min):G6}, "
        + $"{letter}max={Coordinate(axis.Max):G6}, {letter}label={{{Title}}}{Ticks}";

    private int Digits => 4 + (int)Math.Log10(axis.Narrowness);

    private string NameRotation => ChartAxes.UprightHeight(axis) > 0 ? ", rotate=90, anchor=east" : "";

    private string Title =>
        string.Concat(
            Subscripted().Split(axis.Title).Select((part, index) => index % 2 == 1 ? $"${part}$" : TexText.Escape(part))
        );

    private string Ticks
    {
        get
        {
            if (axis.Names.Length > 0)
                return Labelled(
                        from name in axis.Names.Index()
                        where name.Index % axis.NameStep == 0 && axis.Contains(name.Index)
                        select ((double)name.Index, TexText.Escape(ChartAxes.Shortened(name.Item)))
                    )
                    + $@", {letter} tick label style={{font=\small{NameRotation}}}";
            if (isRescaled)
                return Labelled(
                    Enumerable
                        .Range(0, 3)
                        .Select(half => axis.At(half / 2.0))
                        .Select(value => (value, value.ToString($"G{Digits}", CultureInfo.InvariantCulture)))
                );
            if (axis.IsWhole && axis.Max - axis.Min < 6)
                return $", {letter}tick distance=1";
            return axis.Logarithmic ? "" : $", {letter} tick label style={{/pgf/number format/precision=4}}";
        }
    }

    public double Coordinate(double value) => isRescaled ? Math.Round(axis.Fraction(value), 6) : value;

    private string Labelled(IEnumerable<(double Value, string Label)> ticks) =>
        !ticks.Any()
            ? $@", {letter}tick=\empty"
            : $",\n  {letter}tick={{{string.Join(',', ticks.Select(tick => Coordinate(tick.Value)))}}}, "
                + $"{letter}ticklabels={{{string.Concat(ticks.Select(tick => $"{{{tick.Label}}},"))}}}";

    [GeneratedRegex(@"(\w_\{\w\})")]
    private static partial Regex Subscripted();
}
