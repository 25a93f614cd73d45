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

    /// <summary>Replaces the edge's message, in the column's posterior and in the store.</summary>
    [MethodImpl(Inline)]
    public static void Output(in Row<V> row, nint i, nuint target, V seen, V input, V message)
    {
        // When flooding, the message joins the sum that is being built, not the snapshot that the input came from.
        V posterior = typeof(TSchedule) == typeof(Flooding) ? *(V*)(row.Posteriors + target) : seen,
            sum;
        if (typeof(TLanes) == typeof(SaturatingLanes<V>))
        {
            sum = TLanes.Add(posterior, LessOld(row, i, message));
            message = V.SubtractBytes(sum, LessOld(row, i, posterior));
        }
        else
        {
            sum = TLanes.Add(typeof(TSchedule) == typeof(Flooding) ? Input(row, i, posterior) : input, message);
        }
        *(V*)(row.Posteriors + target) = sum;
        row.Messages[i] = message;
    }

    /// <summary>Bytes less the last message, without saturating.</summary>
    [MethodImpl(Inline)]
    private static V LessOld(in Row<V> row, nint i, V bytes) =>
        typeof(TSchedule) == typeof(LayeredWithNoNewFrames)
            ? V.SubtractBytes(bytes, row.Messages, i)
            : V.SubtractBytesWhere(row.Continuing, bytes, row.Messages, i);
}
