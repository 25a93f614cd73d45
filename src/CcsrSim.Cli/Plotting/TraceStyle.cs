namespace CcsrSim.Cli.Plotting;

internal enum Marker
{
    Circle,
    Square,
    Triangle,
    Diamond,
    Cross,
    Plus,
}

/// <summary>How a trace looks. Markers and dashes alone tell traces apart, so a plot survives printing in grey.</summary>
/// <param name="Colour">As RRGGBB.</param>
/// <param name="Marker">Null for a formula.</param>
/// <param name="Dashes">On and off lengths in line widths; empty for a solid line, and null for none.</param>
internal sealed record TraceStyle(string Colour, Marker? Marker, bool Filled, double[]? Dashes)
{
    /// <summary>From Okabe and Ito's palette, which colour-blind readers can tell apart.</summary>
    private static readonly string[] Colours = ["0072B2", "D55E00", "009E73", "000000", "CC79A7", "E69F00", "56B4E9"];

    private static readonly double[][] DashPatterns =
    [
        [],
        [5, 2.5],
        [1, 1.8],
        [7, 2, 1, 2],
        [11, 3],
        [2.5, 2.5],
        [7, 2, 1, 2, 1, 2],
        [1, 4],
        [11, 2, 3, 2],
    ];

    private static readonly (Marker Marker, bool Filled)[] Markers =
    [
        .. Enum.GetValues<Marker>().Take(3).Select(marker => (marker, false)),
        .. Enum.GetValues<Marker>().Take(4).Select(marker => (marker, true)),
        .. Enum.GetValues<Marker>().Skip(3).Select(marker => (marker, false)),
    ];

    /// <summary>
    /// Where traces differ only in protocol, method and rounds, the colour shows the rounds. Beside formulas, simulations are
    /// markers alone; otherwise a thin line guides the eye from marker to marker.
    /// </summary>
    public static List<TraceStyle> For(List<Trace> traces)
    {
        List<int> rounds = [.. traces.Select(trace => trace.Rounds).Distinct().Order()];
        List<string> protocols = [.. traces.Select(trace => trace.Protocol).Distinct()];
        bool byRounds =
            rounds.Count > 1 && traces.DistinctBy(trace => (trace.Protocol, trace.Method, trace.Rounds)).Count() == traces.Count;
        bool hasFormulas = traces.Any(trace => trace.IsFormula);
        int formulas = 0,
            simulations = 0;
        return
        [
            .. traces.Select(
                (trace, index) =>
                {
                    string colour = Colours[(byRounds ? rounds.IndexOf(trace.Rounds) : index) % Colours.Length];
                    if (trace.IsFormula)
                        return new TraceStyle(colour, null, false, DashPatterns[formulas++ % DashPatterns.Length]);
                    (int lap, int place) = Math.DivRem(simulations++, Markers.Length);
                    double[] guide = DashPatterns[
                        (protocols.Count - 1 - protocols.IndexOf(trace.Protocol) + lap) % DashPatterns.Length
                    ];
                    return new TraceStyle(colour, Markers[place].Marker, Markers[place].Filled, hasFormulas ? null : guide);
                }
            ),
        ];
    }
}
