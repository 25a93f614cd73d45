using CcsrSim.Simd;

namespace CcsrSim.Receivers;

/// <summary>All that the receiver keeps of a packet: sums over its copies, in floating point.</summary>
internal sealed class Observations<V>(ReceiverSettings settings)
    where V : unmanaged, IVector<V>
{
    /// <summary>
    /// κ Σ Hᴴy: the real axis of every symbol, then the imaginary axis. With one layer, κ makes this the LLR of BPSK and 4-QAM,
    /// so there is room for the positions that no symbol fills.
    /// </summary>
    public readonly VectorBuffer<V> Sums = new(settings.Antennas.Layers > 1 ? 2 * settings.Symbols : settings.SumsLength);

    /// <summary>Σ |H|² for each symbol; with several layers, Σ HᴴH.</summary>
    public readonly VectorBuffer<V> Gains = new(settings.Antennas.Layers * settings.Symbols);
}
