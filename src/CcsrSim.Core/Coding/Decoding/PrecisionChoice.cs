namespace CcsrSim.Coding.Decoding;

/// <summary>Which number formats can serve a decoder, and which have been measured to be within 0.1 dB of float32 for it.</summary>
internal sealed class PrecisionChoice(DecoderSettings settings, LdpcCode code, bool llrsAreTrue, bool denseConstellation)
{
    private const int MaxColumnDegree = 32;

    public DecoderPrecision Fastest =>
        new[] { DecoderPrecision.EightBit, DecoderPrecision.SaturatingEightBit, DecoderPrecision.SinglePrecision }.First(
            precision => Obstacle(settings with { Precision = precision }, code) is null && Doubt(precision) is null
        );

    private bool HasOffset => settings.Algorithm == DecoderAlgorithm.OffsetMinSum;

    /// <summary>Why the settings' precision cannot serve them and this code at all, or null if it can.</summary>
    public static string? Obstacle(DecoderSettings settings, LdpcCode code) =>
        settings switch
        {
            { Precision: DecoderPrecision.Auto or DecoderPrecision.SinglePrecision } => null,
            { Algorithm: DecoderAlgorithm.SumProduct } => "sum-product needs float32",
            { Precision: DecoderPrecision.SaturatingEightBit } => settings
                is { Algorithm: DecoderAlgorithm.OffsetMinSum, Offset: > 0 and < 0.15 }
                ? "an offset below 0.15 needs float32"
                : null,
            { Algorithm: DecoderAlgorithm.OffsetMinSum, Offset: > 0 and < 0.3 } => "an offset below 0.3 needs float32",
            _ when code.Matrix.ColumnDegrees.Max() > MaxColumnDegree =>
                $"a matrix with more than {MaxColumnDegree} ones in a column needs float32",
            _ => null,
        };

    /// <summary>Why a precision may not be accurate here, or null if it is.</summary>
    public string? Doubt(DecoderPrecision precision) =>
        precision is DecoderPrecision.Auto or DecoderPrecision.SinglePrecision ? null
        : !llrsAreTrue ? "the receiver's LLRs do not have their true scale"
        : precision == DecoderPrecision.EightBit ? DoubtOfFitting()
        : DoubtOfSaturating();

    private string? DoubtOfFitting() =>
        !LdpcCode.StandardNames.Contains(code.Name) ? "its range suits only the built-in 802.11n codes"
        : settings.Schedule != DecoderSchedule.Layered ? "its range suits only the layered schedule"
        : HasOffset && settings.Offset > 1 ? "its range is too small for an offset above 1"
        : !HasOffset && settings.Scale != 0.75 ? "its steps are too coarse for a scale other than 0.75"
        : denseConstellation && !(HasOffset && settings.Offset > 0) ? "its steps are too coarse for dense QAM without an offset"
        : null;

    private string? DoubtOfSaturating() =>
        HasOffset && settings.Offset > 0 ? DoubtOfOffset()
        : denseConstellation ? "its steps are too coarse for dense QAM without an offset"
        : HasOffset ? null
        : settings.Scale is < 0.7 or > 0.9 ? "its steps are too coarse for a scale outside 0.7 to 0.9"
        : 2 * code.InformationBits < code.Length ? "its steps are too coarse for normalised min-sum below rate 1/2"
        : null;

    private string? DoubtOfOffset() =>
        settings.Offset > 2
            ? "its range is too small for an offset above 2"
            : new Int8Format(settings with { Precision = DecoderPrecision.SaturatingEightBit }).StepsPerUnit switch
            {
                < 3 => "the steps that make this offset whole are too coarse",
                > 5 => "the steps that make this offset whole leave too little range",
                _ => null,
            };
}
