using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using CcsrSim.Randomness;
using CcsrSim.Simd;

namespace CcsrSim.Channels;

/// <summary>How a channel's paths change over a trial. At any one time they are independent and standard normal.</summary>
internal interface IPathProcess<V>
    where V : unmanaged, IVector<V>
{
    /// <summary>The floats that a trial keeps, for paths of so many floats.</summary>
    int MemoryLength(int paths);

    /// <param name="step">Counts the OFDM symbols of the transmission. They must be drawn in order.</param>
    void Draw(in Moment moment, int step, Span<V> memory, Span<V> paths);
}

/// <summary>One draw for each transmission: h ← ρ h + √(1 - ρ²) w.</summary>
internal sealed class BlockPaths<V>(double correlation) : IPathProcess<V>
    where V : unmanaged, IVector<V>
{
    public int MemoryLength(int paths) => correlation > 0 ? paths : 0;

    [MethodImpl(Inline)]
    public void Draw(in Moment moment, int step, Span<V> memory, Span<V> paths)
    {
        Gaussian<V>.Fill(moment.Key.For(Purpose.Channel), paths);
        if (!memory.IsEmpty)
            Correlate(MemoryMarshal.Cast<V, float>(memory), MemoryMarshal.Cast<V, float>(paths), isFirst: moment.Index == 0);
    }

    [MethodImpl(Kernel)]
    private void Correlate(Span<float> last, Span<float> paths, bool isFirst)
    {
        if (!isFirst)
        {
            TensorPrimitives.Multiply(paths, (float)Math.Sqrt(1 - correlation * correlation), paths);
            TensorPrimitives.MultiplyAdd(last, (float)correlation, paths, paths);
        }
        paths.CopyTo(last);
    }
}
