using CcsrSim.Simd;

namespace CcsrSim.Coding.Decoding;

/// <summary>
/// Min-sum on the rows of 802.11n's rate-1/2 codes, tuned by hand, for a format that does not saturate. Their 7 or 8 edges form a
/// tree: ((0 1) 2) are the busy ones, and ((3 4) ((5 6) 7)) the rest, so that one limit can serve a whole branch.
/// </summary>
internal static unsafe class UnrolledRows<V, TLanes, TRule, TSchedule, TDegree, TLimits>
    where V : unmanaged, IVector<V>
    where TLanes : struct, ILanes<V>
    where TRule : struct, ICheckRule<V>
    where TSchedule : struct, ISchedule
    where TDegree : struct, IDegree
    where TLimits : struct, ILimits
{
    /// <summary>The statements are ordered so that few values are alive at once.</summary>
    [MethodImpl(Kernel)]
    public static void Update(in Row<V> first, int count)
    {
        Row<V> row = first;
        V busyLimit = TLanes.Limit(row.Surest, row.Limits, RowRun.BusyEdges - 1),
            restLimit = TLanes.Limit(row.Surest, row.Limits, TDegree.Value - 1);
        Held e0 = Read(row, 0),
            e1 = Read(row, 1),
            e2 = Read(row, 2),
            e3 = Read(row, 3),
            e4 = Read(row, 4),
            e5 = Read(row, 5),
            e6 = Read(row, 6),
            e7 = TDegree.Value > 7 ? Read(row, 7) : default;
        for (; count > 0; count--, row.Advance(TDegree.Value))
        {
            V parity = V.Xor(V.Xor(e0.Input, e1.Input, e2.Input), e3.Input, e4.Input);
            parity = V.Xor(parity, e5.Input, e6.Input);
            parity = TRule.Parity(TDegree.Value > 7 ? parity ^ e7.Input : parity);
            V least34 = TLanes.Min(e3.Magnitude, e4.Magnitude),
                least56 = TLanes.Min(e5.Magnitude, e6.Magnitude),
                least567 = TDegree.Value > 7 ? TLanes.Min(least56, e7.Magnitude) : least56;
            V toBusy = TLanes.Min(TLanes.Min(least34, least567), busyLimit),
                least01 = TLanes.Min(e0.Magnitude, e1.Magnitude),
                least2 = e2.Magnitude;
            V toRest = TLanes.Min(TLanes.Min(least01, least2), restLimit),
                to01 = TLanes.Min(toBusy, least2);
            Finish(row, 2, ref e2, TLanes.Min(toBusy, least01), parity);
            FinishPair(row, 0, ref e0, ref e1, to01, parity);
            V to567 = TLanes.Min(toRest, least34);
            FinishPair(row, 3, ref e3, ref e4, TLanes.Min(toRest, least567), parity);
            FinishPair(row, 5, ref e5, ref e6, TDegree.Value > 7 ? TLanes.Min(to567, e7.Magnitude) : to567, parity);
            if (TDegree.Value > 7)
                Finish(row, 7, ref e7, TLanes.Min(to567, least56), parity);
        }
    }

    [MethodImpl(Inline)]
    private static void FinishPair(in Row<V> row, nint i, ref Held a, ref Held b, V outside, V parity)
    {
        V toB = TLanes.Min(outside, a.Magnitude);
        Finish(row, i, ref a, TLanes.Min(outside, b.Magnitude), parity);
        Finish(row, i + 1, ref b, toB, parity);
    }

    /// <summary>Sends an edge its message. Its registers then take the next row's edge, which hides the loads' latency.</summary>
    [MethodImpl(Inline)]
    private static void Finish(in Row<V> row, nint i, ref Held edge, V others, V parity)
    {
        if (typeof(TLimits) == typeof(LimitPerEdge))
            others = TLanes.Limit(others, row.Limits, i);
        V message = TRule.Message(others, edge.Input, parity, row.Correction);
        EdgeSteps<V, TLanes, TRule, TSchedule>.Output(row, i, edge.Column, edge.Input, message);
        edge = Read(row, i + TDegree.Value);
    }

    [MethodImpl(Inline)]
    private static Held Read(in Row<V> row, nint i)
    {
        nuint column = row.Sources[i];
        V seen = EdgeSteps<V, TLanes, TRule, TSchedule>.Seen(row, column);
        return new(column, EdgeSteps<V, TLanes, TRule, TSchedule>.Input(row, i, seen));
    }

    /// <summary>An edge between its input and its output.</summary>
    [method: MethodImpl(Inline)]
    private readonly struct Held(nuint column, V input)
    {
        public readonly nuint Column = column;
        public readonly V Input = input;
        private readonly V magnitude = TLanes.Abs(input);

        /// <summary>With 16 registers only the inputs fit, and working this out again is cheaper than a spill.</summary>
        public V Magnitude
        {
            [MethodImpl(Inline)]
            get => V.HasManyRegisters ? magnitude : TLanes.Abs(Input);
        }
    }
}
