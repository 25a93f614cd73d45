using CcsrSim.Simd;

namespace CcsrSim.Coding.Decoding;

/// <summary>
/// The check-node update, for a vector of rows. Each edge needs the combination of all the other inputs. Sharing partial
/// combinations gives that in under three minima an edge, where tracking the two smallest inputs takes five operations.
/// </summary>
internal static unsafe partial class CheckRows<V, TLanes, TRule, TSchedule>
    where V : unmanaged, IVector<V>
    where TLanes : struct, ILanes<V>
    where TRule : struct, ICheckRule<V>
    where TSchedule : struct, ISchedule
{
    

    [MethodImpl(Kernel)]
    public static void Update(in Row<V> first, in RowRun run)
    {
        if (!TRule.IsMinSum)
        {
            Looped(first, run.Degree, run.Count);
            return;
        }
        bool twoLimits = run.HasTwoLimits;
        switch (run.Degree)
        {
            case 1:
                InTrees<ShortRow, One>(first, run.Degree, run.Count);
                break;
            case 2:
                InTrees<ShortRow, Two>(first, run.Degree, run.Count);
                break;
            case 3:
                InTrees<ShortRow, Fork<Two, One>>(first, run.Degree, run.Count);
                break;
            case 4:
                InTrees<ShortRow, Fork<Two, Two>>(first, run.Degree, run.Count);
                break;
            case 5:
                InTrees<ShortRow, Fork<Fork<Two, One>, Two>>(first, run.Degree, run.Count);
                break;
            case 6:
                InTrees<ShortRow, Fork<Fork<Two, Two>, Two>>(first, run.Degree, run.Count);
                break;
            case 7 when twoLimits:
                UnrolledRows<V, TLanes, TRule, TSchedule, Degree7, TwoLimits>.Update(first, run.Count);
                break;
            case 8 when twoLimits:
                UnrolledRows<V, TLanes, TRule, TSchedule, Degree8, TwoLimits>.Update(first, run.Count);
                break;
            case 7:
                InTrees<ShortRow, Fork<Fork<Two, Two>, Fork<Two, One>>>(first, run.Degree, run.Count);
                break;
            case 8:
                InTrees<ShortRow, Fork<Fork<Two, Two>, Fork<Two, Two>>>(first, run.Degree, run.Count);
                break;
            case 9:
                InTrees<ShortRow, Fork<Fork<Two, Two>, Fork<Fork<Two, One>, Two>>>(first, run.Degree, run.Count);
                break;
            case 10:
                InTrees<ShortRow, Fork<Fork<Two, Two>, Fork<Fork<Two, Two>, Two>>>(first, run.Degree, run.Count);
                break;
            case var degree when degree % 4 == 1:
                InTrees<LongRow, Fork<Fork<Two, One>, Two>>(first, run.Degree, run.Count);
                break;
            case var degree when degree % 4 == 2:
                InTrees<LongRow, Fork<Fork<Two, Two>, Two>>(first, run.Degree, run.Count);
                break;
            case var degree when degree % 4 == 3:
                InTrees<LongRow, Fork<Fork<Two, Two>, Fork<Two, One>>>(first, run.Degree, run.Count);
                break;
            default:
                InTrees<LongRow, Fork<Fork<Two, Two>, Fork<Two, Two>>>(first, run.Degree, run.Count);
                break;
        }
    }

    /// <summary>
    /// Rows whose last edges stay in registers. A long row starts with fours: going forward, each learns of the inputs before it,
    /// and coming back, of those after it. Its inputs are then read again, which is cheaper than storing them.
    /// </summary>
    [MethodImpl(Kernel)]
    private static void InTrees<TLength, TLast>(in Row<V> first, nint degree, int count)
        where TLength : struct, IRowLength
        where TLast : struct, ITree
    {
        nint inFours = degree - TLast.Edges;
        for (Row<V> row = first; count > 0; count--, row.Advance(typeof(TLength) == typeof(LongRow) ? degree : TLast.Edges))
        {
            V parity = default,
                before = row.Surest;
            V* saved = row.Scratch;
            if (typeof(TLength) == typeof(LongRow))
            {
                V* end = row.Messages + inFours;
                do
                {
                    Fork<Two, Two> four = default;
                    *saved++ = before;
                    before = TRule.Combine(before, four.Read(row, 0));
                    parity = four.Signs(parity);
                    row.Advance(4);
                } while (row.Messages < end);
                row.Limits += inFours;
            }
            TLast last = default;
            V after = last.Read(row, 0);
            parity = TRule.Parity(last.Signs(parity));
            last.Send(row, 0, before, parity);
            if (typeof(TLength) == typeof(LongRow))
            {
                do
                {
                    row.Advance(-4);
                    row.Limits -= 4;
                    Fork<Two, Two> four = default;
                    V measure = four.Read(row, 0);
                    four.Send(row, 0, TRule.Combine(*--saved, after), parity);
                    after = TRule.Combine(after, measure);
                } while (saved > row.Scratch);
            }
        }
    }

    /// <summary>One edge at a time, for a rule whose measures are dear enough to store.</summary>
    [MethodImpl(Kernel)]
    private static void Looped(in Row<V> first, nint degree, int count)
    {
        for (Row<V> row = first; count > 0; count--, row.Advance(degree))
        {
            V parity = default,
                before = row.Surest;
            var edge = (Edge*)row.Scratch;
            for (nint i = 0; i < degree - 1; i++, edge++)
            {
                V input = edge->Input = Input(row, i),
                    measure = edge->Measure = TRule.Measure(input);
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
                after = TRule.Combine(after, edge->Measure);
            }
        }
    }

    [MethodImpl(Inline)]
    private static V Input(in Row<V> row, nint i) => EdgeSteps<V, TLanes, TRule, TSchedule>.Input(row, i, row.Sources[i]);

    [MethodImpl(Inline)]
    private static void Output(in Row<V> row, nint i, V input, V others, V parity) =>
        EdgeSteps<V, TLanes, TRule, TSchedule>.Output(row, i, row.Sources[i], row.Targets[i], input, others, parity);

    private struct Edge
    {
        public V Input,
            Measure,
            Before;
    }
}
