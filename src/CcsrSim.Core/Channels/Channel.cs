using System.Numerics;
using System.Numerics.Tensors;
using CcsrSim.Randomness;
using CcsrSim.Simd;

namespace CcsrSim.Channels;

/// <summary>
/// A channel draw for each transmission: first its random paths, and from them the response in each slot of the packet.
/// </summary>
internal abstract class Channel<V>(ChannelSettings settings, Allocation allocation, int paths)
    where V : unmanaged, IVector<V>
{
    /// <summary>The fading, as standard normal real and imaginary parts: one for each tap, or for each subcarrier.</summary>
    public readonly ComplexBuffer<V> Paths = new(paths);

    /// <summary>
    /// H in each slot. It is kept only by a channel created with a detail above <see cref="ChannelDetail.Gains"/>.
    /// </summary>
    public readonly ComplexBuffer<V> Response = new(allocation.Symbols);

    /// <summary>|H|² in each slot.</summary>
    public readonly VectorBuffer<V> Gains = new(allocation.Symbols);

    public ChannelSettings Settings { get; } = settings;

    public Allocation Allocation { get; } = allocation;

    /// <summary>The floats that a trial must keep from one draw to the next.</summary>
    public int MemoryLength => Settings.Correlation > 0 ? Paths.Both.Length : 0;

    public static Channel<V> Create(ChannelSettings settings, Allocation allocation, ChannelDetail detail) =>
        settings.Fading switch
        {
            FadingKind.Multipath => new MultipathChannel<V>(settings, allocation, detail),
            FadingKind.Independent => new IndependentChannel<V>(settings, allocation, detail),
            _ => new AwgnChannel<V>(settings, allocation),
        };

    /// <summary>Draws the paths: h ← ρ h + √(1 - ρ²) w.</summary>
    /// <param name="memory">The trial's last paths.</param>
    [MethodImpl(Kernel)]
    public virtual void Draw(RandomKey key, Span<float> memory, bool isFirst)
    {
        Gaussian<V>.Fill(key, Paths.Both.Vectors);
        if (memory.IsEmpty)
            return;
        Span<float> paths = Paths.Both.Floats;
        if (!isFirst)
        {
            TensorPrimitives.Multiply(paths, (float)Math.Sqrt(1 - Settings.Correlation * Settings.Correlation), paths);
            TensorPrimitives.MultiplyAdd(memory, (float)Settings.Correlation, paths, paths);
        }
        paths.CopyTo(memory);
    }

    /// <summary>Computes the gains, and the response if it is kept, from the paths.</summary>
    public abstract void Evaluate();

    /// <summary>Between <see cref="Draw"/> and <see cref="Evaluate"/>: conditions a Rayleigh draw on |H|² in one slot.</summary>
    public virtual void ForceGain(int slot, double gain) => throw new NotSupportedException("This channel does not fade.");

    /// <summary>The complex gain of a tap of the delay profile.</summary>
    public virtual Complex Tap(int index) => throw new NotSupportedException("This channel has no taps.");
}

/// <summary>How much of a channel draw its user reads. Less is cheaper.</summary>
internal enum ChannelDetail
{
    /// <summary>|H|² alone.</summary>
    Gains,

    /// <summary>H, with the phases that the taps give it.</summary>
    Response,
}
