using BenchmarkDotNet.Attributes;
using CcsrSim.Ofdm;
using CcsrSim.Randomness;
using CcsrSim.Simd;

namespace CcsrSim.Benchmarks;

/// <summary>The noise source and the FFT, on 512 complex samples.</summary>
public class SignalBenchmarks : IRate, IVectorCode<(Action Noise, Action Fft)>
{
    private const int Size = 512;
    private (Action Noise, Action Fft) kernels;

    public static IEnumerable<int> Widths => VectorWidths.Available.Select(width => (int)width);

    [ParamsSource(nameof(Widths))]
    public int Bits { get; set; }

    public double Items => Size;

    public string Unit => "M complex samples/s";

    [GlobalSetup]
    public void Setup() => kernels = ((VectorWidth)Bits).Run(this);

    [Benchmark]
    public void Noise() => kernels.Noise();

    [Benchmark]
    public void Fft() => kernels.Fft();

    (Action Noise, Action Fft) IVectorCode<(Action Noise, Action Fft)>.Run<V>()
    {
        ComplexBuffer<V> samples = new(Size),
            spectrum = new(Size);
        IFft fft = Fft<V>.Create(Size);
        Noise();
        return (Noise, Transform);

        void Noise() => Gaussian<V>.Fill(new RandomKey(1), samples.Both.Vectors);

        // Transforming one buffer over and over would overflow it.
        void Transform()
        {
            samples.Both.Floats.CopyTo(spectrum.Both.Floats);
            fft.Transform(spectrum.Re, spectrum.Im);
        }
    }
}
