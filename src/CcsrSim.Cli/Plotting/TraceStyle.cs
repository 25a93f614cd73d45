namespace CcsrSim.Cli.Plotting;

internal enum Marker
{
    Circle,
    Square,
    Triangle,
    Diamond,
    Pentagon,
    Wedge,
    Cross,
    Plus,
    Asterisk,
    UpperLimit,
    Ring,
}

/// <summary>How a trace looks. Markers and dashes alone tell traces apart, so a plot survives printing in grey.</summary>
/// <param name="Colour">As RRGGBB.</param>
/// <param name="Marker">Null for a line alone.</param>
/// <param name="Dashes">On and off lengths in line widths; empty for a solid line, and null for none.</param>
/// <param name="IsBold">Whether the line is the result itself, rather than a guide from marker to marker.</param>
internal sealed record TraceStyle(string Colour, Marker? Marker, bool Filled, double[]? Dashes, bool IsBold = false)
{
    public static readonly TraceStyle Blank = new("000000", null, false, null),
        Doubt = new("808080", Plotting.Marker.Ring, false, null);

    /// <summary>Without its line. A formula, which has no marker, gets a dot.</summary>
    public TraceStyle AsMarkers => Marker is null ? new(Colour, Plotting.Marker.Circle, true, null) : this with { Dashes = null };

    public static TraceStyle UpperLimit(string colour) => new(colour, Plotting.Marker.UpperLimit, true, null);
}
