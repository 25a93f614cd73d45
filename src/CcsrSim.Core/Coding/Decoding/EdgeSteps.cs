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
    public static V Input(in Row<V> row, nint i, nuint column)
    {
        V posterior = *(V*)((typeof(TSchedule) == typeof(Flooding) ? row.Snapshot : row.Posteriors) + column);
        return typeof(TSchedule) == typeof(LayeredWithNoNewFrames)
            ? TLanes.Subtract(posterior, row.Messages, i)
            : TLanes.SubtractWhere(row.Continuing, posterior, row.Messages, i);
    }

    /// <param name="others">The combined measures of the row's other inputs, within the edge's limit.</param>
    /// <param name="parity">The product of the signs of all the row's inputs.</param>
    [MethodImpl(Inline)]
    public static void Output(in Row<V> row, nint i, nuint column, V input, V others, V parity)
    {
        // When flooding, the message joins the sum that is being built, not the snapshot that the input came from.
        V posterior = input;
        if (typeof(TSchedule) == typeof(Flooding))
            posterior = TLanes.SubtractWhere(row.Continuing, *(V*)(row.Posteriors + column), row.Messages, i);
        V message = TRule.Message(others, input, parity, row.Correction);
        posterior = TLanes.Add(posterior, message);
        *(V*)(row.Posteriors + column) = posterior;
        row.Messages[i] = message;
    }
}
