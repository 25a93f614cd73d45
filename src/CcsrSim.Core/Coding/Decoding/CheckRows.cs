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
    /// <summary>The edges that are read beyond the last row.</summary>
    public const int Overrun = 8;

    /// <summary>Updates <paramref name="count"/> rows of one degree, none of which shares a column with the next.</summary>
    [MethodImpl(Inline)]
    public static void Update(in Row<V> first, int degree, int count)
    {
        switch (TRule.IsShort ? degree : 0)
        {
            case 6:
                Unrolled<Degree6>(first, count);
                break;
            case 7:
                Unrolled<Degree7>(first, count);
                break;
            case 8:
                Unrolled<Degree8>(first, count);
                break;
            default:
                Looped(first, degree, count);
                break;
        }
    }

    [MethodImpl(Kernel)]
    private static void Looped(in Row<V> first, nint degree, int count)
    {
        for (Row<V> row = first; count > 0; count--, row.Advance(degree))
        {
            V parity = default,
                before = row.Surest;
            Edge<V>* edge = row.Scratch;
            for (nint i = 0; i < degree - 1; i++, edge++)
            {
                V input = edge->Input = Input(row, i),
                    measure = TRule.Measure(input);
                if (!TRule.IsShort)
                    edge->Measure = measure;
                edge->Before = before;
                before = TRule.Combine(before, measure);
                parity ^= input;
            }
            V last = Input(row, degree - 1),
                after = TRule.Measure(last);
            parity = TLanes.FirmSigns(parity ^ last);
            Output(row, degree - 1, last, after, before, parity);
            for (nint i = degree - 2; i >= 0; i--)
            {
                V input = (--edge)->Input,
                    measure = TRule.IsShort ? TRule.Measure(input) : edge->Measure;
                Output(row, i, input, measure, TRule.Combine(edge->Before, after), parity);
                after = TRule.Combine(after, measure);
            }
        }
    }

    /// <summary>
    /// <see cref="Looped"/> written out, so that a row stays in registers. As each edge is finished, its register takes an input
    /// of the next row, which hides the latency of the loads.
    /// </summary>
    [MethodImpl(Kernel)]
    private static void Unrolled<TDegree>(in Row<V> first, int count)
        where TDegree : struct, IDegree
    {
        Row<V> row = first;
        V x0 = Input(row, 0),
            x1 = Input(row, 1),
            x2 = Input(row, 2),
            x3 = Input(row, 3),
            x4 = Input(row, 4);
        V x5 = Input(row, 5),
            x6 = Input(row, 6),
            last = Input(row, TDegree.Value - 1);
        for (; count > 0; count--, row.Advance(TDegree.Value))
        {
            V parity = V.Xor(V.Xor(x0, x1, x2), x3, x4),
                before = row.Surest;
            parity = TLanes.FirmSigns(
                TDegree.Value == 6 ? parity ^ last : V.Xor(TDegree.Value == 7 ? parity : parity ^ x6, x5, last)
            );
            Edge<V> e0 = Forward(row, 0, x0, ref before);
            Edge<V> e1 = Forward(row, 1, x1, ref before);
            Edge<V> e2 = Forward(row, 2, x2, ref before);
            Edge<V> e3 = Forward(row, 3, x3, ref before);
            Edge<V> e4 = Forward(row, 4, x4, ref before);
            Edge<V> e5 = TDegree.Value > 6 ? Forward(row, 5, x5, ref before) : default;
            Edge<V> e6 = TDegree.Value > 7 ? Forward(row, 6, x6, ref before) : default;
            V after = TRule.Measure(last);
            Output(row, TDegree.Value - 1, last, after, before, parity);
            x0 = Input(row, TDegree.Value);
            if (TDegree.Value > 7)
                Backward(row, 6, e6, ref after, parity);
            x1 = Input(row, TDegree.Value + 1);
            if (TDegree.Value > 6)
                Backward(row, 5, e5, ref after, parity);
            x2 = Input(row, TDegree.Value + 2);
            Backward(row, 4, e4, ref after, parity);
            x3 = Input(row, TDegree.Value + 3);
            Backward(row, 3, e3, ref after, parity);
            x4 = Input(row, TDegree.Value + 4);
            Backward(row, 2, e2, ref after, parity);
            x5 = TDegree.Value > 6 ? Input(row, TDegree.Value + 5) : default;
            Backward(row, 1, e1, ref after, parity);
            x6 = TDegree.Value > 7 ? Input(row, TDegree.Value + 6) : default;
            Backward(row, 0, e0, ref after, parity);
            last = Input(row, 2 * TDegree.Value - 1);
        }
    }

    /// <summary>With 16 registers only the inputs fit. Aligned scratch is twice as fast as the JIT's own spills.</summary>
    [MethodImpl(Inline)]
    private static Edge<V> Forward(in Row<V> row, nint i, V input, ref V before)
    {
        var edge = new Edge<V>
        {
            Input = input,
            Measure = TRule.Measure(input),
            Before = before,
        };
        if (!V.HasManyRegisters)
            row.Scratch[i].Before = before;
        before = TRule.Combine(before, edge.Measure);
        return edge;
    }

    [MethodImpl(Inline)]
    private static void Backward(in Row<V> row, nint i, in Edge<V> edge, ref V after, V parity)
    {
        V measure = V.HasManyRegisters ? edge.Measure : TLanes.AbsAgain(edge.Input);
        Output(
            row,
            i,
            edge.Input,
            measure,
            TRule.Combine(V.HasManyRegisters ? edge.Before : row.Scratch[i].Before, after),
            parity
        );
        after = TRule.Combine(after, measure);
    }

    /// <summary>What a column tells a check: its posterior, less the check's own last message.</summary>
    [MethodImpl(Inline)]
    private static V Input(in Row<V> row, nint i)
    {
        V posterior = *(V*)((typeof(TSchedule) == typeof(Flooding) ? row.Snapshot : row.Posteriors) + row.Columns[i]);
        return typeof(TSchedule) == typeof(LayeredWithNoNewFrames)
            ? TLanes.Subtract(posterior, row.Messages[i])
            : TLanes.SubtractWhere(row.Continuing, posterior, row.Messages[i]);
    }

    [MethodImpl(Inline)]
    private static void Output(in Row<V> row, nint i, V input, V measure, V others, V parity)
    {
        V rest = input,
            own = measure;
        if (typeof(TSchedule) == typeof(Flooding))
        {
            // The message joins the sum that is being built, not the snapshot that the input came from.
            rest = TLanes.SubtractWhere(row.Continuing, *(V*)(row.Posteriors + row.Columns[i]), row.Messages[i]);
            own = TLanes.Max(measure, TLanes.Abs(rest));
        }
        V magnitude = TRule.Magnitude(others, own, row);
        V message = TLanes.WithSignOf(parity ^ input, magnitude);
        *(V*)(row.Posteriors + row.Columns[i]) = TLanes.Add(rest, message);
        row.Messages[i] = message;
    }
}
