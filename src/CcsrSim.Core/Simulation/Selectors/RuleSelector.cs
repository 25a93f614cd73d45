using System.Numerics;
using System.Runtime.InteropServices;
using CcsrSim.Ofdm;
using CcsrSim.Protocols;
using CcsrSim.Receivers;
using CcsrSim.Simd;

namespace CcsrSim.Simulation.Selectors;

/// <summary>Shows the gains to a protocol's own rule, and takes its choice.</summary>
/// <param name="shown">The symbols that the rule sees.</param>
internal sealed class RuleSelector<V>(Action<SymbolChoice> rule, Selection<V> sent, Range shown, Selection<V> weak)
    : ISelector<V>,
        ISymbolMarks
    where V : unmanaged, IVector<V>
{
    /// <summary>The rule's scores, and the symbols that it has chosen: both from the packet's first symbol.</summary>
    private readonly VectorBuffer<V> keys = new(sent.Mask.Length),
        marks = new(sent.Mask.Length);

    [MethodImpl(Kernel)]
    public Selection<V> Choose(in SeenGains<V> gains)
    {
        marks.Floats.Clear();
        rule(
            new(
                MemoryMarshal.Cast<V, float>(gains.ThisRound)[shown],
                MemoryMarshal.Cast<V, float>(gains.Accumulated)[shown],
                this
            )
        );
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

    /// <summary>Closes in on a limit with that many scores below it, among the floats in their order.</summary>
    [MethodImpl(Kernel)]
    public void MarkLowest(ReadOnlySpan<float> scores, int count)
    {
        keys.Floats.Fill(float.PositiveInfinity);
        scores.CopyTo(keys.Floats[shown]);
        Bound low = new(Rank(float.NegativeInfinity), 0),
            high = new(Rank(float.PositiveInfinity) + 1, scores.Length);
        for (int step = 0; low.Below < count && high.Rank - low.Rank > 1; step++)
        {
            long rank = Math.Clamp(Guess(low, high, count, scores.Length, step), low.Rank + 1, high.Rank - 1);
            Bound tried = new(rank, CountBelow(Unrank(rank)));
            (low, high) = tried.Below <= count ? (tried, high) : (low, tried);
        }
        MarkBelow(Unrank(low.Rank));
        // What is left are equal scores, of which the first are taken.
        for (int symbol = 0, marked = low.Below; marked < count && symbol < scores.Length; symbol++)
        {
            if (scores[symbol] != Unrank(low.Rank))
                continue;
            Mark(symbol);
            marked++;
        }
    }

    /// <summary>
    /// Gains lie near 1, so the search steps out from there by factors of 4, and then interpolates between the counts. A halving
    /// in every third step bounds its length for any scores.
    /// </summary>
    [MethodImpl(Inline)]
    private static long Guess(Bound low, Bound high, int count, int total, int step)
    {
        const long FactorOfFour = 2 << 23;
        bool isBracketed = low.Below > 0 && high.Below < total;
        return step == 0 ? Rank(1)
            : !isBracketed && step < 4 ? (low.Rank < 0 ? high.Rank - FactorOfFour : low.Rank + FactorOfFour)
            : isBracketed && step % 3 != 0
                ? low.Rank + (long)((high.Rank - low.Rank) * ((count - low.Below + 0.5f) / (high.Below - low.Below)))
            : (low.Rank + high.Rank) / 2;
    }

    /// <summary>Floats are ordered as their bits are, negative ones in reverse.</summary>
    [MethodImpl(Inline)]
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

    /// <summary>A limit, and the number of scores below it.</summary>
    private readonly record struct Bound(long Rank, int Below);
}
