using CcsrSim.Coding;
using CcsrSim.Coding.Decoding;
using CcsrSim.Experiments.Syntax;
using CcsrSim.Modulation;

namespace CcsrSim.Experiments.Settings;

/// <summary>The settings in "decoder".</summary>
internal static class DecoderSection
{
    public static readonly SectionShape Keys = new();
    private static readonly DecoderSettings Defaults = new();

    private static readonly Setting<DecoderAlgorithm> Algorithm = Keys.Choice(
        "algorithm",
        [
            ("offset-min-sum", DecoderAlgorithm.OffsetMinSum),
            ("normalized-min-sum", DecoderAlgorithm.NormalizedMinSum),
            ("sum-product", DecoderAlgorithm.SumProduct),
        ],
        "The check-node rule of a coded link.",
        aliases:
        [
            ("normalised-min-sum", "normalized-min-sum"),
            ("OMS", "offset-min-sum"),
            ("NMS", "normalized-min-sum"),
            ("SPA", "sum-product"),
            ("BP", "sum-product"),
            ("belief-propagation", "sum-product"),
        ]
    );
    private static readonly Setting<double> Offset = Keys.Number(
        "offset", 0, DecoderSettings.MaxOffset, Defaults.Offset, "The offset of offset-min-sum, in LLR units. 0 is plain min-sum."
    );
    private static readonly Setting<double> Scale = Keys.Number(
        "scale", DecoderSettings.MinScale, 1, Defaults.Scale, "The factor of normalized-min-sum."
    ).HintedFor("factor", "alpha", "normalization");
    private static readonly Setting<DecoderSchedule> Schedule = Keys.Choice(
        "schedule",
        [("layered", DecoderSchedule.Layered), ("flooding", DecoderSchedule.Flooding)],
        "The order of a coded link's updates."
    );
    private static readonly Setting<int> Iterations = Keys.Whole(
        "iterations", 1, DecoderSettings.MaxIterations, Defaults.Iterations, "The most iterations in one attempt on a coded link."
    ).AlsoSpelt("maxIterations", "maxIter", "numIter");
    private static readonly Setting<bool> EarlyTermination = Keys.Flag(
        "earlyTermination", Defaults.EarlyTermination, "Whether a coded link's attempt ends once every check is satisfied."
    ).AlsoSpelt("earlyStop", "earlyStopping");
    public static readonly Setting<DecoderPrecision> Precision = Keys.Choice(
        "precision",
        [
            ("auto", DecoderPrecision.Auto),
            ("int8", DecoderPrecision.EightBit),
            ("int8-saturating", DecoderPrecision.SaturatingEightBit),
            ("float32", DecoderPrecision.SinglePrecision),
        ],
        "The decoder's numbers. auto is the fastest that is accurate.",
        aliases: [("single", "float32")]
    );

    public static bool IsAuto(Section decoder) => decoder.Read(Precision) == DecoderPrecision.Auto;

    /// <param name="doubtOfLlrs">Why the link's LLRs suit no fixed-point format, or null if they do.</param>
    public static DecoderSettings Read(Section decoder, LdpcCode code, Constellation constellation, string? doubtOfLlrs)
    {
        DecoderAlgorithm algorithm = decoder.Read(Algorithm);
        var settings = new DecoderSettings
        {
            Algorithm = algorithm,
            Offset = algorithm == DecoderAlgorithm.OffsetMinSum ? decoder.Read(Offset) : Defaults.Offset,
            Scale = algorithm == DecoderAlgorithm.NormalizedMinSum ? decoder.Read(Scale) : Defaults.Scale,
            Schedule = decoder.Read(Schedule),
            Iterations = decoder.Read(Iterations),
            EarlyTermination = decoder.Read(EarlyTermination),
            Precision = decoder.Read(Precision),
        };
        bool isDense = constellation.BitsPerAxis > 1;
        if (settings.ProblemFor(code) is string problem)
            decoder.Error(Precision, $"{problem}; use \"auto\" or \"float32\"");
        else if (settings.WarningFor(code, doubtOfLlrs, isDense) is string warning)
            decoder.Warn(Precision, warning);
        return settings.ResolvedFor(code, doubtOfLlrs, isDense);
    }
}
