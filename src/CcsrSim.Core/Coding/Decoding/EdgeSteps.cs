using CcsrSim.Simd;

namespace CcsrSim.Coding.Decoding;

/// <summary>The two ends of a check-node update, for edge i of a row: reading its input, and sending its message.</summary>
internal static unsafe class EdgeSteps<V, TLanes, TRule, TSchedule>
    where V : unmanaged, IVector<V>
    where TLanes : struct, ILanes<V>
    where TRule : struct, ICheckRule<V>
    where TSchedule : struct, ISchedule
{
    /// <summary>What a column tells a check: its posterior, less the check's own last message.</summary>
    [MethodImpl(Inline)]
    public static V Input(in Row<V> row, nint i, nuint source)
    {
        V posterior = *(V*)((typeof(TSchedule) == typeof(Flooding) ? row.Snapshot : row.Posteriors) + source);
        return typeof(TSchedule) == typeof(LayeredWithNoNewFrames)
            ? TLanes.Subtract(posterior, row.Messages, i)
            : TLanes.SubtractWhere(row.Continuing, posterior, row.Messages, i);
    }

    /// <param name="others">The combined measures of the row's other inputs, within the edge's limit.</param>
    /// <param name="parity">The product of the signs of all the row's inputs.</param>
    [MethodImpl(Inline)]
    public static void Output(in Row<V> row, nint i, nuint source, nuint target, V input, V others, V parity)
    {
        V message = TRule.Message(others, input, parity, row.Correction),
            posterior;
        if (typeof(TLanes) == typeof(SaturatingLanes<V>))
        {
            V old = typeof(TSchedule) == typeof(LayeredWithNoNewFrames) ? row.Messages[i] : row.Messages[i] & row.Continuing;
            posterior = SaturatingLanes<V>.Exchange(*(V*)(row.Posteriors + source), old, ref message);
        }
        else if (typeof(TSchedule) == typeof(Flooding))
        {
            // The message joins the sum that is being built, not the snapshot that the input came from.
            posterior = TLanes.Add(TLanes.SubtractWhere(row.Continuing, *(V*)(row.Posteriors + source), row.Messages, i), message);
        }
        else
        {
            posterior = TLanes.Add(input, message);
        }
        *(V*)(row.Posteriors + target) = posterior;
        row.Messages[i] = message;
    }
}
