using CcsrSim.Simd;

namespace CcsrSim.Ofdm;

/// <summary>All that the receiver keeps of a packet: the maximum-ratio sums over its copies, in floating point.</summary>
/// <param name="sumsLength">The length of <see cref="Sums"/>; what the axes do not fill stays zero.</param>
internal sealed class Observations<V>(int symbols, int sumsLength)
    where V : unmanaged, IVector<V>
{
    /// <summary>
    /// κ Σ H*y: the real axis of every symbol, then the imaginary axis. κ makes this the LLR for BPSK and 4-QAM.
    /// </summary>
    public readonly VectorBuffer<V> Sums = new(sumsLength);

    /// <summary>Σ |H|² for each symbol.</summary>
    public readonly VectorBuffer<V> Gains = new(symbols);

    /// <summary>While this is set the buffers count as zero, which saves clearing them.</summary>
    public bool SumsAreStale,
        GainsAreStale;

    [MethodImpl(Inline)]
    public void Discard() => SumsAreStale = GainsAreStale = true;
}
