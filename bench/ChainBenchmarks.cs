using BenchmarkDotNet.Attributes;
using CcsrSim.Experiments;

namespace CcsrSim.Benchmarks;

/// <summary>
/// Whole points on one thread, from random bits to intervals. What they allocate is set-up; a trial allocates nothing.
/// </summary>
public class ChainBenchmarks : IRate
{
    private const int Trials = 30_000;
    private Experiment? experiment;

    public static IEnumerable<string> Names => Chains.Names;

    [ParamsSource(nameof(Names))]
    public string Chain { get; set; } = "";

    public double Items => (double)Trials * Chains.Of(Chain, Trials).Points[0].Curve.Link.PayloadBits;

    public string Unit => "Mb/s";

    [GlobalSetup]
    public void Setup() => experiment = Chains.Of(Chain, Trials);

    [Benchmark]
    public object Simulate() => Simulator.Run(experiment!, threads: 1);
}
