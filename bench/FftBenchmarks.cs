using System.Diagnostics;
using BenchmarkDotNet.Attributes;
using CcsrSim.Ofdm;
using CcsrSim.Randomness;
using CcsrSim.Simd;

namespace CcsrSim.Benchmarks;

/// <summary>One complex FFT from one buffer into another, both in natural order. At 512 points it is case F1.</summary>
public class FftBenchmarks : IRate, IVectorCode<Action>
{
    private Action? transform;

    public static IEnumerable<int> Widths => VectorWidths.Available.Select(width => (int)width);

    [Params(64, 512, 4096)]
    public int Size { get; set; }

    [ParamsSource(nameof(Widths))]
    public int Bits { get; set; }

    public double Items => Size;

    public string Unit => "M complex samples/s";

    /// <summary>The mean time of a transform at the widest vector, over about half a second after a warm-up.</summary>
    public static double Nanoseconds(int size)
    {
        Action transform = VectorWidths.Best.Run(new FftBenchmarks { Size = size });
        int count = (1 << 30) / size;
        long start = 0;
        for (int i = -count / 10; i < count; i++)
        {
            if (i == 0)
                start = Stopwatch.GetTimestamp();
            transform();
        }
        return Stopwatch.GetElapsedTime(start).TotalNanoseconds / count;
    }

    [GlobalSetup]
    public void Setup() => transform = ((VectorWidth)Bits).Run(this);

    [Benchmark]
    public void Fft() => transform!();

    Action IVectorCode<Action>.Run<V>()
    {
        ComplexBuffer<V> samples = new(Size),
            spectrum = new(Size);
        IFft fft = Fft<V>.Create(Size);
        Gaussian<V>.Fill(new RandomKey(1), samples.Both.Vectors);
        return () => fft.Transform(samples.Re, samples.Im, spectrum.Re, spectrum.Im);
    }
}
