using BenchmarkDotNet.Attributes;
using CcsrSim.Randomness;
using CcsrSim.Simd;

namespace CcsrSim.Benchmarks;

/// <summary>The noise source, on 512 complex samples.</summary>
public class SignalBenchmarks : IRate, IVectorCode<Action>
{
    private const int Size = 512;
    private Action? noise;

    public static IEnumerable<int> Widths => VectorWidths.Available.Select(width => (int)width);

    [ParamsSource(nameof(Widths))]
    public int Bits { get; set; }

    public double Items => Size;

    public string Unit => "M complex samples/s";

    [GlobalSetup]
    public void Setup() => noise = ((VectorWidth)Bits).Run(this);

    [Benchmark]
    public void Noise() => noise!();

    Action IVectorCode<Action>.Run<V>()
    {
        var samples = new ComplexBuffer<V>(Size);
        return () => Gaussian<V>.Fill(new RandomKey(1), samples.Both.Vectors);
    }
}
