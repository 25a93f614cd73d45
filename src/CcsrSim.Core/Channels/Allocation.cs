namespace CcsrSim.Channels;

/// <summary>
/// Where a packet's symbols sit. Slot i is on OFDM symbol i / <see cref="Used"/>.
/// </summary>
/// <param name="Spread">
/// Whether a packet narrower than the band is spaced evenly over it, instead of on adjacent subcarriers.
/// </param>
/// <param name="Width">The most subcarriers that the packet may take; null for the whole band.</param>
internal readonly record struct Allocation(int Symbols, int Subcarriers, bool Spread, int? Width = null)
{
    /// <summary>The number of subcarriers that carry symbols.</summary>
    public int Used
    {
        [MethodImpl(Inline)]
        get => Math.Min(Symbols, Width.GetValueOrDefault(Subcarriers));
    }

    public int OfdmSymbols => (Symbols + Used - 1) / Used;

    /// <summary>The slots of one OFDM symbol; the last may have fewer than <see cref="Used"/>.</summary>
    public Range SlotsOf(int ofdmSymbol) => (ofdmSymbol * Used)..Math.Min((ofdmSymbol + 1) * Used, Symbols);

    public int Subcarrier(int slot) => Spread ? (int)((long)(slot % Used) * Subcarriers / Used) : slot % Used;

    /// <summary>Repeats the values of the first OFDM symbol's slots for the later ones.</summary>
    [MethodImpl(Inline)]
    public void Repeat(Span<float> slots)
    {
        for (int used = Used, start = used; start < Symbols; start += used)
            slots[..Math.Min(used, Symbols - start)].CopyTo(slots[start..]);
    }
}
