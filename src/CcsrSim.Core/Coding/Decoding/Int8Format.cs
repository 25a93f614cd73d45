namespace CcsrSim.Coding.Decoding;

/// <summary>
/// The one definition of the 8-bit decoder's numbers. An LLR is ln P(0)/P(1) in whole steps, rounded to even. A column's channel
/// value and messages are limited so that their sum always fits in a byte. A posterior that saturated would be worn down by
/// the old messages taken out of it, until it flipped: an error floor at a FER of 1e-4.
/// </summary>
internal readonly struct Int8Format(DecoderSettings settings)
{
    public const int ChannelLimit = 31;

    /// <summary>What a column's messages may add up to.</summary>
    private const int MessageBudget = sbyte.MaxValue - ChannelLimit;

    private const int MaxColumnDegree = 32;
    private const double MostStepsPerUnit = 3.5,
        SmallestOffset = 0.3;

    /// <summary>The offset of offset min-sum, in steps.</summary>
    public int Offset => (int)Math.Floor(settings.Offset * MostStepsPerUnit);

    /// <summary>The factor of normalised min-sum, in 256ths.</summary>
    public int Scale => (int)Math.Round(settings.Scale * 256);

    /// <summary>
    /// Steps per unit of LLR: the most that make the offset whole, so 2 by default. Finer steps leave too little range.
    /// </summary>
    public float StepsPerUnit =>
        (float)(
            settings is { Algorithm: DecoderAlgorithm.OffsetMinSum, Offset: > 0 } ? Offset / settings.Offset : MostStepsPerUnit
        );

    /// <summary>The largest magnitude that a message is made from. Five bits let offset min-sum use a table.</summary>
    public int InputLimit => settings.Algorithm == DecoderAlgorithm.OffsetMinSum ? 31 : sbyte.MaxValue;

    /// <summary>The largest message to a column that is in this many checks.</summary>
    public static int MessageLimit(int columnDegree) => MessageBudget / Math.Max(columnDegree, 3);

    /// <summary>Why 8 bits cannot serve these settings and this code, or null if they can.</summary>
    public static string? Obstacle(DecoderSettings settings, LdpcCode code) =>
        settings switch
        {
            { Algorithm: DecoderAlgorithm.SumProduct } => "sum-product needs float32",
            { Algorithm: DecoderAlgorithm.OffsetMinSum, Offset: > 0 and < SmallestOffset } =>
                $"an offset below {SmallestOffset} needs float32",
            _ when code.Matrix.ColumnDegrees.Max() > MaxColumnDegree =>
                $"a matrix with more than {MaxColumnDegree} ones in a column needs float32",
            _ => null,
        };

    /// <summary>Whether 8 bits have been measured to be within 0.1 dB of float32 for this kind of decoder and code.</summary>
    public static bool IsAccurate(DecoderSettings settings, LdpcCode code) =>
        Obstacle(settings, code) is null
        && settings.Schedule == DecoderSchedule.Layered
        && (settings.Algorithm == DecoderAlgorithm.OffsetMinSum ? settings.Offset <= 1 : settings.Scale == 0.75)
        && LdpcCode.StandardNames.Contains(code.Name);

    /// <summary>The magnitude of the message that a check makes from the least of its other inputs.</summary>
    public int Corrected(int least) =>
        settings.Algorithm == DecoderAlgorithm.OffsetMinSum ? Math.Max(least - Offset, 0) : (least * Scale + 128) >> 8;
}
