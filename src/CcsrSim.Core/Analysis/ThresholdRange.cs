using System.Globalization;

namespace CcsrSim.Analysis;

/// <summary>The thresholds that a search may choose from.</summary>
internal readonly record struct ThresholdRange(double From, double To)
{
    /// <summary>
    /// The threshold at a position from 0 to 1. The scale is cubic, because the best threshold shrinks as the SNR grows.
    /// </summary>
    public double At(double position) => From + (To - From) * position * position * position;

    /// <summary>Rounds to a few digits, so that the printed threshold is exactly the one that is used.</summary>
    public double RoundedAt(double position, int digits) =>
        Math.Clamp(
            double.Parse(At(position).ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture),
            From,
            To
        );
}
