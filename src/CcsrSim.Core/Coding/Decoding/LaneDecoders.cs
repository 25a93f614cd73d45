using CcsrSim.Simd;

namespace CcsrSim.Coding.Decoding;

/// <summary>Turns decoder settings into the kernel that is compiled for them.</summary>
internal static class LaneDecoders<V>
    where V : unmanaged, IVector<V>
{
    /// <param name="columnAt">
    /// The column of the matrix for each LLR of a frame, or -1 for padding. Taking LLRs in the demapper's own order makes
    /// interleaving and puncturing free.
    /// </param>
    public static ILaneDecoder Create(LdpcCode code, DecoderSettings settings, int[] columnAt)
    {
        bool eightBit = settings.ResolvedFor(code).Precision == DecoderPrecision.EightBit;
        bool hasTables = eightBit && typeof(V) == typeof(Simd512) && Simd512.CanLookUpBytes;
        if (hasTables && settings is { Algorithm: DecoderAlgorithm.OffsetMinSum, Schedule: DecoderSchedule.Layered })
            return new LaneDecoder<Simd512, Int8Lanes<Simd512>, TabledOffsetMinSum, Layered>(code, settings, columnAt);
        return settings.Algorithm == DecoderAlgorithm.SumProduct ? WithRule<Float32Lanes<V>, SumProduct<V>>()
            : eightBit ? WithLanes<Int8Lanes<V>>()
            : WithLanes<Float32Lanes<V>>();

        ILaneDecoder WithLanes<TLanes>()
            where TLanes : struct, ILanes<V> =>
            settings.Algorithm == DecoderAlgorithm.OffsetMinSum
                ? WithRule<TLanes, OffsetMinSum<V, TLanes>>()
                : WithRule<TLanes, NormalizedMinSum<V, TLanes>>();

        ILaneDecoder WithRule<TLanes, TRule>()
            where TLanes : struct, ILanes<V>
            where TRule : struct, ICheckRule<V> =>
            settings.Schedule == DecoderSchedule.Layered
                ? new LaneDecoder<V, TLanes, TRule, Layered>(code, settings, columnAt)
                : new LaneDecoder<V, TLanes, TRule, Flooding>(code, settings, columnAt);
    }
}
