using CcsrSim.Randomness;
using CcsrSim.Simd;

namespace CcsrSim.Channels;

/// <summary>Paths that move: each is L w over the trial, with its own w, which are drawn as they come to count.</summary>
internal sealed class DopplerPaths<V>(DopplerFactor factor) : IPathProcess<V>
    where V : unmanaged, IVector<V>
{
    public int MemoryLength(int paths) => checked(paths * factor.Columns);

    [MethodImpl(Kernel)]
    public void Draw(in Moment moment, int step, Span<V> memory, Span<V> paths)
    {
        // The last round's selective retransmission may not have taken place, but the channel went through that time.
        if (step == 0 && moment is { IsResend: false, Round: > 0 })
            DrawInnovations(new(moment.Trial, moment.Round - 1, isResend: true), memory, paths.Length);
        if (step == 0)
            DrawInnovations(moment, memory, paths.Length);

        ReadOnlySpan<float> weights = factor.Row(moment.Index, step);
        for (int i = 0; i < paths.Length; i += 2)
        {
            V first = default,
                second = default;
            for (int column = 0, at = i; column < weights.Length; column++, at += paths.Length)
            {
                V weight = weights[column];
                first = V.Fma(weight, memory[at], first);
                second = V.Fma(weight, memory[at + 1], second);
            }
            paths[i] = first;
            paths[i + 1] = second;
        }
    }

    [MethodImpl(Kernel)]
    private void DrawInnovations(in Moment moment, Span<V> memory, int vectors)
    {
        (int from, int to) = factor.ColumnsOf(moment.Index);
        Gaussian<V>.Fill(moment.Key.For(Purpose.Channel), memory[(from * vectors)..(to * vectors)]);
    }
}
