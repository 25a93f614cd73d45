using System.Diagnostics;
using System.Numerics;
using BenchmarkDotNet.Attributes;
using CcsrSim.Coding.Decoding;
using CcsrSim.Coding.Nr;
using CcsrSim.Experiments;
using CcsrSim.Protocols;
using CcsrSim.Randomness;
using CcsrSim.Simd;
using CcsrSim.Simulation;
using CcsrSim.Simulation.Nr;
using CcsrSim.Statistics;

namespace CcsrSim.Benchmarks;

/// <summary>NR links near a block error rate of 10% on one thread: the whole chain, and its decoder alone on the same LLRs.</summary>
public class NrBenchmarks : IRate
{
    private const string Awgn = """ "channel": "awgn" """,
        Fading = """ "channel": "TDLC300" """;

    private static readonly Dictionary<string, string> Settings = new()
    {
        ["256-bits"] = $$""" "code": { "payloadBits": 256, "sentBits": 768 }, "esN0Db": -0.3, {{Awgn}}""",
        ["mcs0-25"] = $$""" "code": { "mcs": 0 }, "esN0Db": -5, {{Awgn}}""",
        ["mcs9-25"] = $$""" "code": { "mcs": 9 }, "esN0Db": 3.2, {{Awgn}}""",
        ["mcs13-25"] = $$""" "code": { "mcs": 13 }, "esN0Db": 6.6, {{Awgn}}""",
        ["mcs28-10"] = $$""" "code": { "mcs": 28, "resourceBlocks": 10 }, "esN0Db": 19.3, {{Awgn}}""",
        ["mcs28-25"] = $$""" "code": { "mcs": 28 }, "esN0Db": 19.5, {{Awgn}}""",
        ["mcs4-273"] = $$""" "code": { "mcs": 4, "resourceBlocks": 273 }, "esN0Db": -1.3, {{Awgn}}""",
        ["mcs16-273"] = $$""" "code": { "mcs": 16, "resourceBlocks": 273 }, "esN0Db": 9, {{Awgn}}""",
        ["256-QAM-273"] = $$""" "code": { "mcs": 27, "mcsTable": 2, "resourceBlocks": 273 }, "esN0Db": 25.5, {{Awgn}}""",
        ["mcs13-25-TDLC300"] = $$""" "code": { "mcs": 13 }, "esN0Db": 11.5, {{Fading}}""",
    };

    private IRig? rig;

    private interface IRig
    {
        void RunChain();

        /// <summary>The seconds that the decoder alone takes for the chain's trials.</summary>
        double TimeDecoder();
    }

    public static IEnumerable<string> Names => Settings.Keys;

    [ParamsSource(nameof(Names))]
    public string Chain { get; set; } = "";

    public double Items => (double)TrialsOf(ScenarioOf(Chain)) * ScenarioOf(Chain).Link.PayloadBits;

    public string Unit => "Mb/s";

    /// <summary>The chain's rate in per cent of the decoder's, each the best of several runs in turn.</summary>
    public static double ShareOfDecoderRate(string name)
    {
        var benchmark = new NrBenchmarks { Chain = name };
        benchmark.Setup();
        (double chain, double decoder) = (double.MaxValue, double.MaxValue);
        for (int run = 0; run < 4; run++)
        {
            var clock = Stopwatch.StartNew();
            benchmark.Simulate();
            (chain, decoder) = (Math.Min(chain, clock.Elapsed.TotalSeconds), Math.Min(decoder, benchmark.rig!.TimeDecoder()));
        }
        Console.Error.WriteLine($"{name}: chain {benchmark.Items / chain / 1e6:0} Mb/s, decoder {benchmark.Items / decoder / 1e6:0} Mb/s");
        return 100 * decoder / chain;
    }

    [GlobalSetup]
    public void Setup() => rig = VectorWidths.Best.Run(new RigFactory(ScenarioOf(Chain)));

    [Benchmark]
    public void Simulate() => rig!.RunChain();

    private static Scenario ScenarioOf(string name)
    {
        Point point = Experiment.Parse($"{{ {Settings[name]} }}").Points[0];
        return new(point.Curve.Link, new(point.Curve.Protocol, 1, 0, false), point.EsN0Db, new RandomKey(1), importance: false);
    }

    private static int TrialsOf(Scenario scenario) => Block.RoundUp(4_000_000 / scenario.Link.SentBits);

    private sealed class RigFactory(Scenario scenario) : IVectorCode<IRig>
    {
        public IRig Run<V>()
            where V : unmanaged, IVector<V> => new Rig<V>(scenario);
    }

    private sealed class Rig<V>(Scenario scenario) : IRig, ITrialSource
        where V : unmanaged, IVector<V>
    {
        private readonly TrialEngine<V> engine = new(scenario);
        private readonly NrCodec<V> codec = new(scenario.Link, (NrFormat)scenario.Link.Format);
        private bool taken;

        public bool IsAbandoned => false;

        public TrialRange? Take() => (taken = !taken) ? new(0, TrialsOf(scenario)) : null;

        public void Complete(TrialRange batch, Tally tally) { }

        public void RunChain() => engine.Run(scenario, this);

        /// <summary>A few packets at a time are sent untimed, and their blocks are then decoded over and over, from the cache.</summary>
        public double TimeDecoder()
        {
            throw new NotImplementedException();
        }
    }
}
