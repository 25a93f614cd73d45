using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using CcsrSim.Channels;
using CcsrSim.Coding;
using CcsrSim.Coding.Decoding;
using CcsrSim.Experiments.Syntax;
using CcsrSim.Modulation;
using CcsrSim.Ofdm;
using CcsrSim.Protocols;
using CcsrSim.Statistics;

namespace CcsrSim.Experiments.Settings;

/// <summary>Every setting of an experiment file, with its range, meaning and default.</summary>
internal sealed class ExperimentShape
{
    private static readonly Shape Flag = new FlagShape(),
        Label = new TextShape(200),
        FilePath = new TextShape(4096);
    private static readonly Shape Snr = new NumberShape(Limits.LowestSnr, Limits.HighestSnr),
        Threshold = new NumberShape(0, 1e300);
    private static readonly Shape Trials = Whole(1, StopRule.TrialLimit),
        Rounds = Whole(1, HarqMachine.MaxRounds);
    private static readonly Shape SnrSweep = new EitherShape(Snr, ListOf(Snr), new SectionShape(Range(Snr)));

    private static readonly SectionShape Ofdm = new(
        new(
            "subcarriers",
            Whole(1, OfdmSettings.MaxSubcarriers),
            "The size of an OFDM symbol. The time domain needs a power of two.",
            "512"
        ),
        new(
            "domain",
            Choice("frequency", "time"),
            "Where the link is simulated. The frequency domain is much faster.",
            "\"frequency\""
        ),
        new("cyclicPrefix", Whole(0, OfdmSettings.MaxSubcarriers), "In samples. It covers the channel unless set."),
        new("subcarrierSpacingKHz", new NumberShape(0.001, 1e6), "Turns a profile's nanoseconds into samples.", "15"),
        new(
            "mapping",
            Choice("adjacent", "spread"),
            "Whether a packet narrower than the band is spaced over all of it.",
            "\"adjacent\""
        ),
        new(
            "resendMapping",
            Choice("same", "packed"),
            "Whether resent symbols keep their subcarriers, or move together.",
            "\"same\""
        )
    );

    private static readonly SectionShape OwnProfile = new(
        new(
            "delays",
            ListOf(new NumberShape(0, OfdmSettings.MaxSubcarriers), DelayProfile.MaxTaps),
            "Tap delays in samples.",
            Form: "samples"
        ),
        new("delaysNs", ListOf(new NumberShape(0, 1e9), DelayProfile.MaxTaps), "Tap delays in nanoseconds.", Form: "time"),
        new("powersDb", ListOf(new NumberShape(-200, 200), DelayProfile.MaxTaps), "A power for each delay. They are normalised.")
    );

    private static readonly SectionShape Channel = new(
        new(
            "model",
            Choice("rayleigh", "independent", "awgn"),
            "Multipath taps, a gain for each subcarrier, or H = 1.",
            "\"rayleigh\""
        ),
        new(
            "profile",
            new EitherShape(Choice(["uniform", "exponential", .. DelayProfile.LteNames, .. DelayProfile.TdlNames]), OwnProfile),
            "The delays and powers of the rayleigh model's taps.",
            "\"uniform\""
        ),
        new("taps", Whole(1, DelayProfile.MaxTaps), "The taps of the rayleigh model's uniform or exponential profile.", "10"),
        new(
            "decay",
            new NumberShape(0.01, 1e6),
            "The samples over which the exponential profile's power falls by a factor e.",
            "3"
        ),
        new("delaySpreadNs", new NumberShape(0, 1e6), "The RMS delay spread of a TDL profile.", "100"),
        new("ricianK", new NumberShape(0, 1e9), "The Rician factor of a fading channel, as a ratio (not in dB).", "0"),
        new("correlation", new NumberShape(0, 1), "Between the fading of successive transmissions in a trial.", "0"),
        new("estimationError", new NumberShape(0, 100), "The variance of the error in the receiver's H.", "0")
    );

    private static readonly SectionShape Decoder = new(
        new(
            "algorithm",
            new ChoiceShape(
                ["offset-min-sum", "normalized-min-sum", "sum-product"],
                ("normalised-min-sum", "normalized-min-sum")
            ),
            "The check-node rule of a coded link.",
            "\"offset-min-sum\""
        ),
        new("offset", new NumberShape(0, DecoderSettings.MaxOffset), "The offset of offset-min-sum, in LLR units.", "0.5"),
        new("scale", new NumberShape(DecoderSettings.MinScale, 1), "The factor of normalized-min-sum.", "0.75"),
        new("schedule", Choice("layered", "flooding"), "The order of a coded link's updates.", "\"layered\""),
        new("iterations", Whole(1, DecoderSettings.MaxIterations), "The most iterations in one attempt on a coded link.", "20"),
        new("earlyTermination", Flag, "Whether a coded link's attempt ends once every check is satisfied.", "true"),
        new(
            "precision",
            Choice("auto", "int8", "float32"),
            "The decoder's numbers. auto is int8 wherever that is accurate.",
            "\"auto\""
        )
    );

    private static readonly SectionShape Stop = new(
        new(
            "metric",
            Choice([.. Metric.Standard.Take(5).Select(metric => metric.Name)]),
            "What errors and relativeError refer to.",
            "\"fer\"",
            "rule"
        ),
        new("errors", Trials, "Stop at this many errors. The default is 200, unless relativeError is set.", Form: "rule"),
        new(
            "relativeError",
            new NumberShape(1e-7, 10),
            "Stop when half the interval's width over the estimate is this small.",
            Form: "rule"
        ),
        new(
            "minTrials",
            Whole(0, StopRule.TrialLimit),
            "Never stop for errors or precision before this. The default is 10000.",
            Form: "rule"
        ),
        new("maxTrials", Trials, "Stop here at the latest. The default is 10000000.", Form: "rule"),
        new(
            "maxSeconds",
            new NumberShape(0.001, 1e9),
            "Stop a point after this much time. Its result then depends on the machine."
        ),
        new("trials", Trials, "Run exactly this many trials.", Form: "fixed")
    );

    private static readonly SectionShape Plot = new(
        new("y", Choice(PlotSettings.Quantities), "The result column to draw.", "\"ber\""),
        new(
            "x",
            new ChoiceShape(["snr", "ebn0_db", "esn0_db", "threshold"], ("ebN0Db", "ebn0_db"), ("esN0Db", "esn0_db")),
            "The default is the threshold if that alone is swept, else the SNR as the file gives it."
        ),
        new("scale", Choice("log", "linear"), "Of the y axis. The default is log for error rates."),
        new("yMin", new NumberShape(0, 1e300), "The bottom of the y axis."),
        new("yMax", new NumberShape(0, 1e300), "The top of the y axis."),
        new("title", Label, "Text above the plot."),
        new("name", Label, "The name of the plot's files. The default is the y column's.")
    );

    private static readonly SectionShape ThresholdForms = new([
        .. Range(Threshold).Select(setting => setting with { Form = "range" }),
        new("perSnr", ListOf(Threshold), "One threshold for each SNR, in order.", Form: "perSnr"),
        new(
            "file",
            FilePath,
            "A results.csv to take the thresholds from, by rounds and SNR; relative to this file.",
            Form: "file"
        ),
        new("curve", Label, "The curve of that file, if it has several.", Form: "file"),
    ]);

    public ExperimentShape(IEnumerable<Protocol> protocols)
    {
        Setting[] shared =
        [
            new("seed", Whole(-9e15, 9e15), "Chooses the random draws of a simulation.", "1"),
            new(
                "ebN0Db",
                SnrSweep,
                "Eb/N0 per information bit of one full transmission: a number, a list or a range.",
                Form: "eb"
            ),
            new("esN0Db", SnrSweep, "Es/N0, in place of ebN0Db.", Form: "es"),
            new(
                "modulation",
                new ChoiceShape([.. Constellation.All.Select(c => c.Name)], ("QPSK", "4-QAM")),
                "Gray-mapped.",
                "\"4-QAM\""
            ),
            new(
                "llr",
                Choice("max-log", "exact"),
                "The demapper for 16-QAM and above; below that the two are the same.",
                "\"max-log\""
            ),
            new("interleaver", Flag, "Whether a fixed random permutation spreads a codeword's bits over the symbols.", "false"),
            new("ofdm", Ofdm, "The subcarriers, and how symbols sit on them."),
            new("channel", Channel, "The fading, and what the receiver knows of it."),
            new(
                "code",
                new EitherShape(
                    Choice(["none", .. LdpcCode.StandardNames]),
                    new SectionShape(new Setting("file", FilePath, "An alist or .qc matrix, relative to this file."))
                ),
                "The LDPC code.",
                "\"none\""
            ),
            new("decoder", Decoder, "The LDPC decoder."),
            new(
                "crc",
                new EitherShape(Choice("ideal"), Whole(16, 32)),
                "A real CRC of 16, 24 or 32 bits, or an ideal check.",
                "\"ideal\""
            ),
            new("protocol", Choice([.. protocols.Select(protocol => protocol.Name)]), "The HARQ protocol.", "\"cc\""),
            new(
                "rounds",
                new EitherShape(Rounds, ListOf(Rounds, HarqMachine.MaxRounds)),
                "The rounds of a trial. A list makes a curve for each.",
                "1"
            ),
            new("increments", Rounds, "The parts in which ir sends the parity bits. The default is the rounds."),
            new(
                "threshold",
                new EitherShape(Threshold, ListOf(Threshold), Choice("analytic", "simulated"), ThresholdForms),
                "The gain below which ccsr and ccsr-accumulated resend a symbol."
            ),
            new(
                "thresholdRange",
                new SectionShape(
                    new("from", new NumberShape(0, 1000), "The lowest threshold that analytic or simulated may find.", "0"),
                    new("to", new NumberShape(0, 1000), "The highest threshold that analytic or simulated may find.", "3")
                ),
                "Where to search."
            ),
            new(
                "maxRestarts",
                Whole(0, ArqLayer.MaxRestarts),
                "The ARQ restarts after which a simulated packet is lost. The default is no limit."
            ),
            new(
                "method",
                Choice("simulate", "bound", "exact"),
                "Monte Carlo, the paper's formulas, or the exact ones.",
                "\"simulate\""
            ),
            new("forceAllRounds", Flag, "Whether a simulated trial runs all its rounds even after a success.", "false"),
            new(
                "sampling",
                Choice("plain", "importance"),
                "importance makes a simulation draw deep fades more often, and weights them.",
                "\"plain\""
            ),
            new("stop", Stop, "When a simulated point has had enough trials."),
        ];
        Curve = new([new("label", Label, "The curve's name in tables and legends."), .. shared]);
        Root = new([
            new("$schema", FilePath, "For editors; the program ignores it."),
            new("name", Label, "Names the output folder. The default is the file's name."),
            .. shared,
            new("curves", new ListShape(Curve, 1, Limits.Curves), "Each entry overrides any of the settings above."),
            new("plots", new ListShape(Plot, 0, Limits.Plots), "The default is the BER and the throughput."),
        ]);
    }

    public static SectionShape PlotShape => Plot;

    public SectionShape Root { get; }

    public SectionShape Curve { get; }

    /// <summary>The JSON Schema. A curve refers to the top level for the settings that they share.</summary>
    public string Schema()
    {
        JsonObject schema = Root.ToSchema();
        schema.Insert(0, "title", "CcsrSim experiment");
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        JsonNode curve = schema["properties"]!["curves"]!["items"]!["properties"]!;
        foreach (Setting setting in Curve.Settings.Intersect(Root.Settings))
            curve[setting.Key] = new JsonObject { ["$ref"] = $"#/properties/{setting.Key}" };
        return schema.ToJsonString(
                new JsonSerializerOptions
                {
                    WriteIndented = true,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            ) + "\n";
    }

    private static NumberShape Whole(double min, double max) => new(min, max, whole: true);

    private static ChoiceShape Choice(params IReadOnlyList<string> names) => new(names);

    private static ListShape ListOf(Shape item, int maxCount = Limits.Points) => new(item, 1, maxCount);

    private static Setting[] Range(Shape value) =>
        [
            new("from", value, "The first value."),
            new("to", value, "The last value, if a step lands on it."),
            new("step", new NumberShape(-1e300, 1e300), "The distance between values.", "1"),
        ];
}
