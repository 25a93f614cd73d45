namespace CcsrSim.Channels;

/// <summary>The Doppler shift, and the times at which the channel is used.</summary>
/// <param name="LineOfSightShift">The Doppler shift of the fixed part, as a share of the greatest.</param>
internal sealed record MotionSettings(
    double DopplerHz,
    double SubcarrierSpacingKHz,
    double RoundTripMs,
    double ResendDelayMs,
    double LineOfSightShift
)
{
    /// <summary>With its prefix, an OFDM symbol lasts 15/14 of the inverse of the subcarrier spacing.</summary>
    public double SymbolMs => 15.0 / 14 / SubcarrierSpacingKHz;

    /// <summary>The power of the interference between subcarriers, which is not simulated, over the signal's.</summary>
    public double Interference => Math.PI * Math.PI / 6 * RelativeShift * RelativeShift;

    private double RelativeShift => DopplerHz / (1000 * SubcarrierSpacingKHz);

    /// <summary>The time of an OFDM symbol, in periods of the Doppler shift.</summary>
    /// <param name="transmission">A <see cref="Moment.Index"/>.</param>
    public double CyclesAt(int transmission, int ofdmSymbol) =>
        DopplerHz / 1000 * (transmission / 2 * RoundTripMs + transmission % 2 * ResendDelayMs + ofdmSymbol * SymbolMs);
}
