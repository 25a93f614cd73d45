using CcsrSim.Channels;

namespace CcsrSim.Ofdm;

/// <summary>Moves values between the slots of a packet and the bins of its OFDM symbols.</summary>
internal sealed class SubcarrierMap
{
    private readonly int[] subcarriers;
    private readonly int symbols;
    private readonly bool isAdjacent;

    public SubcarrierMap(Allocation allocation)
    {
        subcarriers = [.. Enumerable.Range(0, allocation.Used).Select(allocation.Subcarrier)];
        symbols = allocation.Symbols;
        isAdjacent = subcarriers.SequenceEqual(Enumerable.Range(subcarriers[0], subcarriers.Length));
    }

    /// <summary>One more than the highest bin that is used.</summary>
    public int Bins => subcarriers.Max() + 1;

    /// <summary>Leaves the unused bins as they are.</summary>
    [MethodImpl(Kernel)]
    public void ToBins(ReadOnlySpan<float> slots, int ofdmSymbol, Span<float> bins)
    {
        slots = slots[SlotsOf(ofdmSymbol)];
        if (isAdjacent)
        {
            slots.CopyTo(bins[subcarriers[0]..]);
            return;
        }
        ReadOnlySpan<int> places = subcarriers.AsSpan(0, slots.Length);
        for (int i = 0; i < slots.Length; i++)
            bins[places[i]] = slots[i];
    }

    [MethodImpl(Kernel)]
    public void ToSlots(ReadOnlySpan<float> bins, int ofdmSymbol, Span<float> slots)
    {
        slots = slots[SlotsOf(ofdmSymbol)];
        if (isAdjacent)
        {
            bins.Slice(subcarriers[0], slots.Length).CopyTo(slots);
            return;
        }
        ReadOnlySpan<int> places = subcarriers.AsSpan(0, slots.Length);
        for (int i = 0; i < slots.Length; i++)
            slots[i] = bins[places[i]];
    }

    [MethodImpl(Inline)]
    private Range SlotsOf(int ofdmSymbol) =>
        (ofdmSymbol * subcarriers.Length)..Math.Min((ofdmSymbol + 1) * subcarriers.Length, symbols);
}
