using CcsrSim.Protocols;

namespace CcsrSim.Cli.Plotting;

/// <summary>
/// Chooses the styles of a plot's traces. Where rounds or protocols tell the traces apart, each has the same colour and shape in
/// every plot, and the markers of a protocol that resends by a threshold are filled. Other traces take styles in turn.
/// </summary>
internal static class TraceStyles
{
    /// <summary>From Okabe and Ito's palette, which colour-blind readers can tell apart.</summary>
    private static readonly string[] Colours = ["0072B2", "D55E00", "009E73", "000000", "CC79A7", "E69F00", "56B4E9"];

    private static readonly Marker[] Shapes =
        [Marker.Circle, Marker.Square, Marker.Triangle, Marker.Diamond, Marker.Pentagon, Marker.Wedge],
        ReferenceShapes = [Marker.Cross, Marker.Plus, Marker.Asterisk];

    /// <summary>The counts of rounds that have a style of their own, the commonest first.</summary>
    private static readonly int[] Rounds = [1, 2, 4, 3, 8, 6];

    private static readonly string[] Protocols = [.. Protocol.BuiltIn.Select(protocol => protocol.Name)];

    private static readonly double[][] Dashes =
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

    public static List<TraceStyle> For(List<Trace> traces)
    {
        List<TraceSource> sources = [.. traces.Select(trace => trace.Source).OfType<TraceSource>()];
        var own = new Queue<TraceStyle>(ByIdentity(sources) ?? InTurn(sources));
        int references = 0;
        return [.. traces.Select(trace => trace.Source is null ? OfReference(references++) : own.Dequeue())];
    }

    /// <summary>Null if some traces would look alike.</summary>
    private static List<TraceStyle>? ByIdentity(List<TraceSource> sources)
    {
        List<string> protocols = [.. sources.Select(source => source.Protocol).Distinct()],
            formulas =

            [
                .. sources
                    .Where(source => source.IsFormula)
                    .Select(source => source.Method)
                    .Distinct()
                    .Order(StringComparer.Ordinal),
            ];
        // Several protocols go by rounds only if they are compared at several counts.
        bool byRounds = protocols.Count == 1 || sources.CountBy(source => source.Rounds).Count(count => count.Value > 1) > 1;
        int SlotOf(TraceSource source) =>
            byRounds ? Array.IndexOf(Rounds, source.Rounds) : Array.IndexOf(Protocols, source.Protocol);
        if (sources.Any(source => SlotOf(source) < 0 || !Protocols.Contains(source.Protocol)))
            return null;
        List<TraceStyle> styles =
        [
            .. from source in sources
            let slot = SlotOf(source)
            let protocol = Array.IndexOf(Protocols, source.Protocol)
            let variant = formulas.IndexOf(source.Method) * protocols.Count + protocols.IndexOf(source.Protocol)
            select source.IsFormula
                ? Formula(slot, slot + 4 * variant)
                : new TraceStyle(
                    Colours[slot % Colours.Length],
                    Shapes[slot % Shapes.Length],
                    Protocol.BuiltIn[protocol].UsesThreshold,
                    // The second protocol, CCSR, has the solid line.
                    formulas.Count > 0
                        ? null
                        : Dashes[protocols.Count > 1 ? (protocol ^ 1) % Dashes.Length : 0]
                ),
        ];
        return styles.DistinctBy(style => style with { Colour = "" }).Count() == styles.Count ? styles : null;
    }

    /// <summary>
    /// Beside formulas, simulations are markers alone; otherwise a thin line guides the eye from marker to marker.
    /// </summary>
    private static IEnumerable<TraceStyle> InTurn(List<TraceSource> sources)
    {
        bool hasFormulas = sources.Any(source => source.IsFormula);
        (int formulas, int simulations) = (0, 0);
        foreach ((int index, TraceSource source) in sources.Index())
        {
            if (source.IsFormula)
            {
                yield return Formula(index, formulas++);
                continue;
            }
            (int lap, int shape) = Math.DivRem(simulations++, Shapes.Length);
            yield return new(
                Colours[index % Colours.Length],
                Shapes[shape],
                lap % 2 == 1,
                hasFormulas ? null : Dashes[lap / 2 % Dashes.Length]
            );
        }
    }

    private static TraceStyle Formula(int colour, int dashes) =>
        new(Colours[colour % Colours.Length], null, false, Dashes[dashes % Dashes.Length], IsBold: true);

    private static TraceStyle OfReference(int index)
    {
        (int lap, int shape) = Math.DivRem(index, ReferenceShapes.Length);
        return new("555555", ReferenceShapes[shape], false, Dashes[(2 + lap) % Dashes.Length]);
    }
}
