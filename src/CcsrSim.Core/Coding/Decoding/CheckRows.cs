using CcsrSim.Simd;

namespace CcsrSim.Coding.Decoding;

/// <summary>
/// The check-node update, for a vector of frames. Each edge needs the combination of all the other inputs. Sharing partial
/// combinations gives that in under three minima an edge, where tracking the two smallest inputs takes five operations.
/// </summary>
internal static unsafe class CheckRows<V, TLanes, TRule, TSchedule>
    where V : unmanaged, IVector<V>
    where TLanes : struct, ILanes<V>
    where TRule : struct, ICheckRule<V>
    where TSchedule : struct, ISchedule
{
    [MethodImpl(Inline)]
    public static void Update(in Row<V> first, RowRun run)
    {
        switch (TRule.IsMinSum ? run.Degree : 0)
        {
            case 6:
                Unrolled<Degree6>(first, run);
                break;
            case 7:
                Unrolled<Degree7>(first, run);
                break;
            case 8:
                Unrolled<Degree8>(first, run);
                break;
            default:
                Looped(first, run.Degree, run.Count);
                break;
        }
    }

    [MethodImpl(Inline)]
    private static void Unrolled<TDegree>(in Row<V> first, RowRun run)
        where TDegree : struct, IDegree
    {
        if (run.HasTwoLimits)
            UnrolledRows<V, TLanes, TRule, TSchedule, TDegree, TwoLimits>.Update(first, run.Count);
        else
            UnrolledRows<V, TLanes, TRule, TSchedule, TDegree, LimitPerEdge>.Update(first, run.Count);
    }

    /// <summary>Going forward along a row, each edge learns of the inputs before it; coming back, of those after it.</summary>
    [MethodImpl(Kernel)]
    private static void Looped(in Row<V> first, nint degree, int count)
    {
        for (Row<V> row = first; count > 0; count--, row.Advance(degree))
        {
            V parity = default,
                before = TRule.Surest;
            Edge<V>* edge = row.Scratch;
            for (nint i = 0; i < degree - 1; i++, edge++)
            {
                V input = edge->Input = Input(row, i),
                    measure = TRule.Measure(input);
                if (!TRule.IsMinSum)
                    edge->Measure = measure;
                edge->Before = before;
                before = TRule.Combine(before, measure);
                parity ^= input;
            }
            V last = Input(row, degree - 1),
                after = TRule.Measure(last);
            parity = TRule.Parity(parity ^ last);
            Output(row, degree - 1, last, before, parity);
            for (nint i = degree - 2; i >= 0; i--)
            {
                V input = (--edge)->Input;
                Output(row, i, input, TRule.Combine(edge->Before, after), parity);
                after = TRule.Combine(after, TRule.IsMinSum ? TRule.Measure(input) : edge->Measure);
            }
        }
    }

    [MethodImpl(Inline)]
    private static V Input(in Row<V> row, nint i) => EdgeSteps<V, TLanes, TRule, TSchedule>.Input(row, i, row.Columns[i]);

    [MethodImpl(Inline)]
    private static void Output(in Row<V> row, nint i, V input, V others, V parity) =>
        EdgeSteps<V, TLanes, TRule, TSchedule>.Output(row, i, row.Columns[i], input, TLanes.Limit(others, row.Limits, i), parity);
}
