namespace CcsrSim.Coding.Decoding;

/// <summary>
/// The one definition of the 8-bit decoders' numbers. An LLR is ln P(0)/P(1) in whole steps, rounded to even. A posterior must
/// stay the exact sum of its channel value and its stored messages. One that simply saturated would be worn down by the old
/// messages taken out of it, until it flipped: an error floor at a FER of 1e-4. There are two ways to keep the sum.
/// <see cref="DecoderPrecision.EightBit"/> limits a column's messages so that they always fit, which is the quickest, but leaves
/// a column in many checks few steps. <see cref="DecoderPrecision.SaturatingEightBit"/> lets the posterior saturate, and stores
/// only the part of a message that went in.
/// </summary>
internal readonly struct Int8Format
{
    /// <summary>The saturating format's largest message, so that the difference of two fits in a byte.</summary>
    public const int SaturatingLimit = 63;

    private const int FittingLimit = 31;
    private readonly bool saturates,
        hasOffset;

    public Int8Format(DecoderSettings settings, LdpcCode code)
    {
        saturates = settings.Precision == DecoderPrecision.SaturatingEightBit;
        hasOffset = settings.Algorithm == DecoderAlgorithm.OffsetMinSum;
        // A low rate has weak LLRs, which need fine steps. A higher one needs range, to outweigh its trapping sets.
        bool needsRange = saturates && hasOffset && !IsOfLowRate(code);
        double steps =
            needsRange ? 2
            : saturates ? 4
            : 3.5;
        Offset = (int)(needsRange ? Math.Ceiling(settings.Offset * steps) : Math.Floor(settings.Offset * steps));
        Scale = (int)Math.Round(settings.Scale * 256);
        StepsPerUnit = (float)(hasOffset && settings.Offset > 0 ? Offset / settings.Offset : steps);
        ChannelLimit = saturates ? SaturatingLimit : FittingLimit;
    }

    /// <summary>The offset of offset min-sum, in steps.</summary>
    public int Offset { get; }

    /// <summary>The factor of normalised min-sum, in 256ths.</summary>
    public int Scale { get; }

    /// <summary>Steps per unit of LLR, such that the offset is whole: by default 2, or 4 at a low rate when saturating.</summary>
    public float StepsPerUnit { get; }

    public int ChannelLimit { get; }

    /// <summary>The largest magnitude that a message is made from. Five bits let offset min-sum use a table.</summary>
    public int InputLimit =>
        saturates ? SaturatingLimit
        : hasOffset ? 31
        : sbyte.MaxValue;

    /// <summary>Whether the rate is below 1/2, with punctured columns counted.</summary>
    public static bool IsOfLowRate(LdpcCode code) => 2 * code.InformationBits < code.Length;

    /// <summary>The largest message to a column that is in this many checks.</summary>
    public int MessageLimit(int columnDegree) =>
        saturates ? SaturatingLimit : (sbyte.MaxValue - FittingLimit) / Math.Max(columnDegree, 3);

    /// <summary>The magnitude of the message that a check makes from the least of its other inputs.</summary>
    public int Corrected(int least) => hasOffset ? Math.Max(least - Offset, 0) : (least * Scale + 128) >> 8;
}
