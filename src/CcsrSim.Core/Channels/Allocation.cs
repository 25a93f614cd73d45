namespace CcsrSim.Channels;

/// <summary>
/// Where a packet's symbols sit. Slot i is on OFDM symbol i / <see cref="Used"/>; all OFDM symbols see one channel draw.
/// </summary>
/// <param name="Spread">Whether a packet narrower than the band is spaced evenly over it, instead of on adjacent subcarriers.</param>
internal readonly record struct Allocation(int Symbols, int Subcarriers, bool Spread)
{
    /// <summary>The number of subcarriers that carry symbols.</summary>
    public int Used => Math.Min(Symbols, Subcarriers);

    public int OfdmSymbols => (Symbols + Used - 1) / Used;

    public int Subcarrier(int slot) => Spread ? (int)((long)(slot % Used) * Subcarriers / Used) : slot % Used;

    /// <summary>Repeats the values of the first OFDM symbol's slots for the later ones.</summary>
    [MethodImpl(Inline)]
    public void Repeat(Span<float> slots)
    {
        for (int start = Subcarriers; start < Symbols; start += Subcarriers)
            slots[..Math.Min(Subcarriers, Symbols - start)].CopyTo(slots[start..]);
    }
}
