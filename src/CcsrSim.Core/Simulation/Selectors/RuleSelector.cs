using System.Numerics;
using System.Runtime.InteropServices;
using CcsrSim.Ofdm;
using CcsrSim.Protocols;
using CcsrSim.Receivers;
using CcsrSim.Simd;

namespace CcsrSim.Simulation.Selectors;

/// <summary>Shows the gains to a protocol's own rule, and takes its choice.</summary>
/// <param name="shown">The symbols that the rule sees.</param>
internal sealed class RuleSelector<V>(Action<SymbolChoice> rule, Selection<V> sent, Range shown, Selection<V> weak) : ISelector<V>, ISymbolMarks
    where V : unmanaged, IVector<V>
{
    /// <summary>The rule's scores, and the symbols that it has chosen: both from the packet's first symbol.</summary>
    private readonly VectorBuffer<V> keys = new(sent.Mask.Length),
        marks = new(sent.Mask.Length);

    [MethodImpl(Kernel)]
    public Selection<V> Choose(in SeenGains<V> gains)
    {
        marks.Floats.Clear();
        rule(new(MemoryMarshal.Cast<V, float>(gains.ThisRound)[shown], MemoryMarshal.Cast<V, float>(gains.Accumulated)[shown], this));
        weak.ChooseMarked(sent, marks.Vectors);
        return weak;
    }

    public void Mark(int symbol) => MemoryMarshal.Cast<float, int>(marks.Floats)[shown][symbol] = -1;

    [MethodImpl(Kernel)]
    public void MarkBelow(ReadOnlySpan<float> scores, float limit)
    {
        scores.CopyTo(keys.Floats[shown]);
        MarkBelow(limit);
    }

    /// <summary>Bisects for a limit with that many scores below it. Floats are ordered as their bits are, negative ones in reverse.</summary>
    [MethodImpl(Kernel)]
    public void MarkLowest(ReadOnlySpan<float> scores, int count)
    {
        keys.Floats.Fill(float.PositiveInfinity);
        scores.CopyTo(keys.Floats[shown]);
        (long low, long high, int belowLow, int belowHigh) = (Rank(float.NegativeInfinity), Rank(float.PositiveInfinity), 0, scores.Length);
        for (int step = 0; belowLow < count && high - low > 1; step++)
        {
            // Gains lie near 1, and once both ends are among them the counts tell about where the limit is.
            long middle =
                step == 0 ? Rank(1)
                : belowLow > 0 && belowHigh < scores.Length && step % 3 != 0 ? low + (high - low) * (2 * (count - belowLow) + 1) / (2 * (belowHigh - belowLow))
                : step < 4 && belowLow == 0 ? high - (2 << 23)
                : step < 4 ? low + (2 << 23)
                : (low + high) / 2;
            middle = Math.Clamp(middle, low + 1, high - 1);
            int below = CountBelow(Unrank(middle));
            (low, high, belowLow, belowHigh) = below <= count ? (middle, high, below, belowHigh) : (low, middle, belowLow, below);
        }
        MarkBelow(Unrank(low));
        // What is left are equal scores, of which the first are taken.
        for (int symbol = 0; belowLow < count && symbol < scores.Length; symbol++)
        {
            if (scores[symbol] == Unrank(low))
            {
                Mark(symbol);
                belowLow++;
            }
        }
    }

    private static long Rank(float value) => BitConverter.SingleToInt32Bits(Math.Abs(value)) * (value < 0 ? -1L : 1L);

    [MethodImpl(Inline)]
    private static float Unrank(long rank) => BitConverter.Int32BitsToSingle((int)Math.Abs(rank) | (rank < 0 ? int.MinValue : 0));

    [MethodImpl(Kernel)]
    private int CountBelow(float limit)
    {
        V bound = limit;
        int count = 0;
        foreach (V key in keys.Vectors)
            count += BitOperations.PopCount(V.SignBits(V.LessThan(key, bound)));
        return count;
    }

    [MethodImpl(Kernel)]
    private void MarkBelow(float limit)
    {
        V bound = limit;
        Span<V> scores = keys.Vectors,
            marked = marks.Vectors;
        for (int i = 0; i < marked.Length; i++)
            marked[i] |= V.LessThan(scores[i], bound);
    }
}
