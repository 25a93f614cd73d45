namespace CcsrSim.Coding.Decoding;

/// <summary>Which number formats can serve a decoder, and which were measured to be within 0.1 dB of float32 for it.</summary>
internal sealed class PrecisionChoice(DecoderSettings settings, LdpcCode code, string? doubtOfLlrs, bool denseConstellation)
{
    private const int MaxColumnDegree = 32;
    private const string CoarseForDense = "its steps are too coarse for dense QAM without an offset";

    public DecoderPrecision Fastest =>
        new[] { DecoderPrecision.EightBit, DecoderPrecision.SaturatingEightBit, DecoderPrecision.SinglePrecision }.First(
            precision => Obstacle(settings with { Precision = precision }, code) is null && Doubt(precision) is null
        );

    private bool IsBuiltIn => LdpcCode.StandardNames.Contains(code.Name);

    private bool HasOffset => settings.Algorithm == DecoderAlgorithm.OffsetMinSum;

    /// <summary>Why the settings' precision cannot serve them and this code at all, or null if it can.</summary>
    public static string? Obstacle(DecoderSettings settings, LdpcCode code) =>
        settings switch
        {
            { Precision: DecoderPrecision.Auto or DecoderPrecision.SinglePrecision } => null,
            { Algorithm: DecoderAlgorithm.SumProduct } => "sum-product needs float32",
            { Algorithm: DecoderAlgorithm.OffsetMinSum, Offset: > 0 and < 0.3 } => "an offset below 0.3 needs float32",
            { Precision: DecoderPrecision.SaturatingEightBit } => null,
            _ when code.Matrix.ColumnDegrees.Max() > MaxColumnDegree =>
                $"a matrix with more than {MaxColumnDegree} ones in a column needs float32",
            _ => null,
        };

    /// <summary>Why a precision may not be accurate here, or null if it is.</summary>
    public string? Doubt(DecoderPrecision precision) =>
        precision is DecoderPrecision.Auto or DecoderPrecision.SinglePrecision ? null
        : doubtOfLlrs ?? (precision == DecoderPrecision.EightBit ? DoubtOfFitting() : DoubtOfSaturating());

    private string? DoubtOfFitting() =>
        !IsBuiltIn ? "its range suits only the built-in 802.11n codes"
        : settings.Schedule != DecoderSchedule.Layered ? "its range suits only the layered schedule"
        : HasOffset && settings.Offset > 1 ? "its range is too small for an offset above 1"
        : !HasOffset && settings.Scale != 0.75 ? "its steps are too coarse for a scale other than 0.75"
        : denseConstellation && !(HasOffset && settings.Offset > 0) ? CoarseForDense
        : null;

    private string? DoubtOfSaturating()
    {
        float steps = new Int8Format(settings with { Precision = DecoderPrecision.SaturatingEightBit }, code).StepsPerUnit;
        return HasOffset switch
        {
            _ when denseConstellation && !(HasOffset && settings.Offset > 0) => CoarseForDense,
            true when settings.Offset > 2 => "its range is too small for an offset above 2",
            true when Int8Format.IsOfLowRate(code) => steps < 3 ? "the steps that suit this offset are too coarse" : null,
            true when steps > 3 && !IsBuiltIn => "the steps that suit this offset leave too little range",
            false when !IsBuiltIn => "for normalised min-sum, its steps and range suit only the built-in 802.11n codes",
            false when settings.Scale is < 0.7 or > 0.9 => "its steps are too coarse for a scale outside 0.7 to 0.9",
            _ => null,
        };
    }
}
