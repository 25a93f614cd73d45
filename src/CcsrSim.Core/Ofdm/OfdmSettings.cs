namespace CcsrSim.Ofdm;

/// <param name="CyclicPrefix">The prefix in samples in the time domain; null selects the frequency domain.</param>
/// <param name="Spread">Whether the packet is spaced over the whole band.</param>
/// <param name="PackResent">Whether resent symbols move together onto the packet's first subcarriers.</param>
internal sealed record OfdmSettings(int Subcarriers, int? CyclicPrefix = null, bool Spread = false, bool PackResent = false)
{
    public const int MaxSubcarriers = 1 << 16;
}
