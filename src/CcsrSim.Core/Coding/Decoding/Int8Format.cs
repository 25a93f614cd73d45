namespace CcsrSim.Coding.Decoding;

/// <summary>
/// The one definition of the 8-bit decoder's numbers. An LLR is ln P(0)/P(1) in steps of about a quarter, rounded to even.
/// </summary>
internal readonly struct Int8Format(DecoderSettings settings)
{
    /// <summary>
    /// The limit on channel values and on messages. They share it, so that a check can always cancel the channel.
    /// </summary>
    public const int Limit = 63;

    /// <summary>
    /// An edge whose input is at least this sure gets no message. One would saturate the posterior, and the old
    /// messages taken out of it later would wear it down until it flipped: an error floor at a FER of 1e-4.
    /// </summary>
    public const int Settled = 80;

    private const double NominalStepsPerUnit = 4,
        SmallestOffset = 0.25;

    /// <summary>The offset of offset min-sum, in steps.</summary>
    public int Offset => (int)Math.Floor(settings.Offset * NominalStepsPerUnit);

    /// <summary>The factor of normalised min-sum, in 256ths.</summary>
    public int Scale => (int)Math.Round(settings.Scale * 256);

    /// <summary>
    /// Steps per unit of LLR: the most, up to 4, that make the offset whole. Finer steps leave too little range.
    /// </summary>
    public float StepsPerUnit =>
        (float)(
            settings is { Algorithm: DecoderAlgorithm.OffsetMinSum, Offset: > 0 } ? Offset / settings.Offset : NominalStepsPerUnit
        );

    /// <summary>Why 8 bits cannot hold these settings, or null if they can.</summary>
    public static string? Obstacle(DecoderSettings settings) =>
        settings switch
        {
            { Algorithm: DecoderAlgorithm.SumProduct } => "sum-product needs float32",
            { Algorithm: DecoderAlgorithm.OffsetMinSum, Offset: > 0 and < SmallestOffset } =>
                $"an offset below {SmallestOffset} needs float32",
            _ => null,
        };

    /// <summary>Whether 8 bits have been measured to be within 0.1 dB of float32 for this kind of decoder and code.</summary>
    public static bool IsAccurate(DecoderSettings settings, LdpcCode code) =>
        Obstacle(settings) is null && settings.Schedule == DecoderSchedule.Layered && LdpcCode.StandardNames.Contains(code.Name);
}
