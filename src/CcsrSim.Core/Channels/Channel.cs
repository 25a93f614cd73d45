using System.Numerics;
using CcsrSim.Simd;

namespace CcsrSim.Channels;

/// <summary>
/// The channel between two antennas, the same for all OFDM symbols of a transmission: first its random paths, and from them the
/// response in each slot of the packet.
/// </summary>
internal abstract class Channel<V>(ChannelSettings settings, Allocation allocation, int paths)
    : Fading<V>(settings, allocation, 1)
    where V : unmanaged, IVector<V>
{
    /// <summary>The fading, as standard normal real and imaginary parts: one for each tap, or for each subcarrier.</summary>
    public readonly ComplexBuffer<V> Paths = new(paths);

    private readonly BlockPaths<V> process = new(settings.Correlation);

    public override int MemoryLength => process.MemoryLength(Paths.Both.Length);

    protected ref readonly ComplexBuffer<V> Response => ref Responses.Planes[0];

    public static Channel<V> Create(ChannelSettings settings, Allocation allocation, ChannelDetail detail) =>
        settings.Fading switch
        {
            FadingKind.Multipath => new MultipathChannel<V>(settings, allocation, detail),
            FadingKind.Independent => new IndependentChannel<V>(settings, allocation, detail),
            _ => new AwgnChannel<V>(settings, allocation),
        };

    [MethodImpl(Kernel)]
    public sealed override void Draw(in Moment moment, Span<V> memory)
    {
        DrawPaths(moment, memory);
        Evaluate(turn: 1);
    }

    [MethodImpl(Kernel)]
    public virtual void DrawPaths(in Moment moment, Span<V> memory) => process.Draw(moment, 0, memory, Paths.Both.Vectors);

    /// <summary>Computes the gains, and the response if it is kept, from the paths.</summary>
    /// <param name="turn">The phase of the fixed part.</param>
    public abstract void Evaluate(Complex turn);

    /// <summary>
    /// Between <see cref="DrawPaths"/> and <see cref="Evaluate"/>: conditions a Rayleigh draw on |H|² in one slot.
    /// </summary>
    public virtual void ForceGain(int slot, double gain) => throw new NotSupportedException("This channel does not fade.");

    /// <summary>The complex gain of each tap of the delay profile.</summary>
    public virtual void WriteTaps(Span<Complex> taps, Complex turn) =>
        throw new NotSupportedException("This channel has no taps.");

    public sealed override void WriteTaps(Span<Complex> taps) => WriteTaps(taps, turn: 1);
}
