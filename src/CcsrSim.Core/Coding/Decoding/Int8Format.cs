namespace CcsrSim.Coding.Decoding;

/// <summary>
/// The one definition of the 8-bit decoder's numbers. An LLR is ln P(0)/P(1) in steps of about a quarter, rounded to even.
/// Channel values and messages are limited well below the posterior's ±127, so that taking an old message out of a
/// saturated posterior cannot change its sign, and so that a column's checks can always overrule the channel.
/// </summary>
internal readonly struct Int8Format(DecoderSettings settings)
{
    public static readonly int MessageLimit = int.Parse(Environment.GetEnvironmentVariable("ML") ?? "31", System.Globalization.CultureInfo.InvariantCulture);
    public static readonly int ChannelLimit = int.Parse(Environment.GetEnvironmentVariable("CL") ?? "61", System.Globalization.CultureInfo.InvariantCulture);
    private static readonly double NominalStepsPerUnit = double.Parse(Environment.GetEnvironmentVariable("SU") ?? "4", System.Globalization.CultureInfo.InvariantCulture);
    private const double SmallestOffset = 0.125;

    /// <summary>The offset of offset min-sum, in steps.</summary>
    public int Offset => (int)Math.Ceiling(settings.Offset * NominalStepsPerUnit);

    /// <summary>The factor of normalised min-sum, in 256ths.</summary>
    public int Scale => (int)Math.Round(settings.Scale * 256);

    /// <summary>Steps per unit of LLR: the least from 4 up that makes the offset a whole number of steps.</summary>
    public float StepsPerUnit =>
        (float)(settings is { Algorithm: DecoderAlgorithm.OffsetMinSum, Offset: > 0 } ? Offset / settings.Offset : NominalStepsPerUnit);

    /// <summary>Why 8 bits cannot hold these settings, or null if they can.</summary>
    public static string? Obstacle(DecoderSettings settings) => settings switch
    {
        { Algorithm: DecoderAlgorithm.SumProduct } => "sum-product needs float32",
        { Algorithm: DecoderAlgorithm.OffsetMinSum, Offset: > 0 and < SmallestOffset } => $"an offset below {SmallestOffset} needs float32",
        _ => null,
    };

    /// <summary>Whether 8 bits have been measured to be within 0.1 dB of float32 for this kind of decoder and code.</summary>
    public static bool IsAccurate(DecoderSettings settings, LdpcCode code) =>
        Obstacle(settings) is null && settings.Schedule == DecoderSchedule.Layered && LdpcCode.StandardNames.Contains(code.Name);
}
