using CcsrSim.Simd;

namespace CcsrSim.Coding.Decoding;

/// <summary>The two ends of a check-node update, for edge i of a row: reading its input, and sending its message.</summary>
internal static unsafe class EdgeSteps<V, TLanes, TRule, TSchedule>
    where V : unmanaged, IVector<V>
    where TLanes : struct, ILanes<V>
    where TRule : struct, ICheckRule<V>
    where TSchedule : struct, ISchedule
{
    /// <summary>A column's posterior, as the schedule lets a check see it.</summary>
    [MethodImpl(Inline)]
    public static V Seen(in Row<V> row, nuint source) =>
        *(V*)((typeof(TSchedule) == typeof(Flooding) ? row.Snapshot : row.Posteriors) + source);

    /// <summary>What a column tells a check: its posterior, less the check's own last message.</summary>
    [MethodImpl(Inline)]
    public static V Input(in Row<V> row, nint i, V seen) =>
        typeof(TSchedule) == typeof(LayeredWithNoNewFrames)
            ? TLanes.Subtract(seen, row.Messages, i)
            : TLanes.SubtractWhere(row.Continuing, seen, row.Messages, i);

    /// <summary>Replaces the edge's message, in the column's posterior and in the store, where sums do not saturate.</summary>
    [MethodImpl(Inline)]
    public static void Output(in Row<V> row, nint i, nuint target, V input, V message)
    {
        // When flooding, the message joins the sum that is being built, not the snapshot that the input came from.
        if (typeof(TSchedule) == typeof(Flooding))
            input = Input(row, i, *(V*)(row.Posteriors + target));
        V sum = TLanes.Add(input, message);
        *(V*)(row.Posteriors + target) = sum;
        row.Messages[i] = message;
    }

    /// <summary>The check's last message.</summary>
    [MethodImpl(Inline)]
    public static V Old(in Row<V> row, nint i) =>
        typeof(TSchedule) == typeof(LayeredWithNoNewFrames) ? row.Messages[i] : row.Messages[i] & row.Continuing;

    /// <summary><see cref="Output"/> for bytes that saturate: only the part of the message that went in is stored.</summary>
    [MethodImpl(Inline)]
    public static void Exchange(in Row<V> row, nint i, nuint target, V seen, V old, V message)
    {
        V posterior = typeof(TSchedule) == typeof(Flooding) ? *(V*)(row.Posteriors + target) : seen,
            sum = TLanes.Add(posterior, V.SubtractBytes(message, old));
        *(V*)(row.Posteriors + target) = sum;
        row.Messages[i] = V.SubtractBytes(sum, V.SubtractBytes(posterior, old));
    }
}
