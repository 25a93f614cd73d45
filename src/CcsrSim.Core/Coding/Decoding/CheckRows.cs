using CcsrSim.Simd;

namespace CcsrSim.Coding.Decoding;

/// <summary>
/// The check-node update, for a vector of frames. Going forward along a row, each edge learns the combination of the inputs
/// before it; coming back, that of the inputs after it. For min-sum this takes three minima per edge, where tracking the
/// two smallest inputs takes five operations.
/// </summary>
internal static unsafe class CheckRows<V, TLanes, TRule, TSchedule>
    where V : unmanaged, IVector<V>
    where TLanes : struct, ILanes<V>
    where TRule : struct, ICheckRule<V>
    where TSchedule : struct, ISchedule
{
    /// <summary>The vectors of scratch that an edge needs.</summary>
    public const int ScratchPerEdge = 3;

    /// <summary>Updates <paramref name="count"/> consecutive rows of one degree.</summary>
    [MethodImpl(Inline)]
    public static void Update(in Row<V> first, int degree, int count, V* scratch)
    {
        switch (TRule.IsShort ? degree : 0)
        {
            case 6: Unrolled<Degree6>(first, count); break;
            case 7: Unrolled<Degree7>(first, count); break;
            case 8: Unrolled<Degree8>(first, count); break;
            default: Looped(first, degree, count, (Edge*)scratch); break;
        }
    }

    [MethodImpl(Kernel)]
    private static void Looped(in Row<V> first, nint degree, int count, Edge* edges)
    {
        for (Row<V> row = first; count > 0; count--, row.Advance(degree))
        {
            V parity = default, before = TRule.Surest;
            for (nint i = 0; i < degree - 1; i++)
                edges[i] = Forward(row, i, ref before, ref parity);
            V after = Turn(row, degree - 1, before, ref parity);
            for (nint i = degree - 2; i >= 0; i--)
                Backward(row, i, edges[i], ref after, parity);
        }
    }

    /// <summary><see cref="Looped"/> written out, so that a whole row stays in registers.</summary>
    [MethodImpl(Kernel)]
    private static void Unrolled<TDegree>(in Row<V> first, int count) where TDegree : struct, IDegree
    {
        for (Row<V> row = first; count > 0; count--, row.Advance(TDegree.Value))
        {
            V parity = default, before = TRule.Surest;
            Edge e0 = Forward(row, 0, ref before, ref parity);
            Edge e1 = Forward(row, 1, ref before, ref parity);
            Edge e2 = Forward(row, 2, ref before, ref parity);
            Edge e3 = Forward(row, 3, ref before, ref parity);
            Edge e4 = Forward(row, 4, ref before, ref parity);
            Edge e5 = TDegree.Value > 6 ? Forward(row, 5, ref before, ref parity) : default;
            Edge e6 = TDegree.Value > 7 ? Forward(row, 6, ref before, ref parity) : default;
            V after = Turn(row, TDegree.Value - 1, before, ref parity);
            if (TDegree.Value > 7)
                Backward(row, 6, e6, ref after, parity);
            if (TDegree.Value > 6)
                Backward(row, 5, e5, ref after, parity);
            Backward(row, 4, e4, ref after, parity);
            Backward(row, 3, e3, ref after, parity);
            Backward(row, 2, e2, ref after, parity);
            Backward(row, 1, e1, ref after, parity);
            Backward(row, 0, e0, ref after, parity);
        }
    }

    [MethodImpl(Inline)]
    private static Edge Forward(in Row<V> row, nint i, ref V before, ref V parity)
    {
        V input = Input(row, i);
        var edge = new Edge { Input = input, Measure = TRule.Measure(input), Before = before };
        parity ^= input;
        before = TRule.Combine(before, edge.Measure);
        return edge;
    }

    /// <summary>The last edge, which has all the others before it.</summary>
    [MethodImpl(Inline)]
    private static V Turn(in Row<V> row, nint i, V before, ref V parity)
    {
        V input = Input(row, i);
        Output(row, i, input, before, parity);
        parity ^= input;
        return TRule.Measure(input);
    }

    [MethodImpl(Inline)]
    private static void Backward(in Row<V> row, nint i, in Edge edge, ref V after, V parity)
    {
        Output(row, i, edge.Input, TRule.Combine(edge.Before, after), parity ^ edge.Input);
        after = TRule.Combine(after, edge.Measure);
    }

    /// <summary>What a column tells a check: its posterior, less the check's own last message.</summary>
    [MethodImpl(Inline)]
    private static V Input(in Row<V> row, nint i) =>
        TLanes.SubtractWhere(row.Continuing, *(V*)((TSchedule.IsLayered ? row.Posteriors : row.Snapshot) + row.Columns[i]), row.Messages[i]);

    [MethodImpl(Inline)]
    private static void Output(in Row<V> row, nint i, V input, V others, V sign)
    {
        V* posterior = (V*)(row.Posteriors + row.Columns[i]);
        V message = TLanes.WithSignOf(sign, TRule.Magnitude(others, row.Correction));
        *posterior = TLanes.Add(TSchedule.IsLayered ? input : TLanes.SubtractWhere(row.Continuing, *posterior, row.Messages[i]), message);
        row.Messages[i] = message;
    }

    private struct Edge
    {
        public V Input, Measure, Before;
    }
}
