using CcsrSim.Experiments;

namespace CcsrSim.Benchmarks;

/// <summary>The whole links that are timed.</summary>
internal static class Chains
{
    private const string Coded = """ "code": "802.11n-648-1/2" """;

    private static readonly Dictionary<string, string> Settings = new()
    {
        ["C1"] = Coded + """, "modulation": "BPSK", "channel": { "model": "awgn" }, "ebN0Db": 2""",
        ["C2"] = Coded + """, "channel": { "model": "independent" }, "ebN0Db": 4""",
        ["C3"] = """ "channel": { "model": "independent" }, "ebN0Db": 10""",
        ["HARQ-3dB"] = Coded + """, "protocol": "ccsr", "rounds": 4, "threshold": 0.072, "ebN0Db": -3""",
        ["HARQ+2dB"] = Coded + """, "protocol": "ccsr", "rounds": 4, "threshold": 0.36, "ebN0Db": 2""",
        ["HARQ+4dB"] = Coded + """, "protocol": "ccsr", "rounds": 4, "threshold": 0.09, "ebN0Db": 4""",
        ["HARQ+7dB"] = Coded + """, "protocol": "ccsr", "rounds": 4, "threshold": 0.0005, "ebN0Db": 7""",
        ["time-domain"] = Coded + """, "ofdm": { "domain": "time" }, "ebN0Db": 10""",
        ["time-domain-TDL-C"] =
            Coded + """, "ofdm": { "domain": "time" }, "channel": { "profile": "TDL-C", "delaySpreadNs": 300 }, "ebN0Db": 10""",
        ["64-QAM-ETU"] =
            Coded + """, "modulation": "64-QAM", "interleaver": true, "channel": { "profile": "ETU" }, "ebN0Db": 10""",
    };

    public static IEnumerable<string> Names => Settings.Keys;

    public static Experiment Of(string name, int trials) =>
        Experiment.Parse($$"""{ {{Settings[name]}}, "stop": { "trials": {{trials}} } }""");
}
