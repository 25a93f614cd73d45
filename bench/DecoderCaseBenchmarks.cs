using BenchmarkDotNet.Attributes;
using CcsrSim.Coding.Decoding;

namespace CcsrSim.Benchmarks;

/// <summary>The decoder that a user gets, on the cases of docs/performance.md and on the user's own matrices.</summary>
public class DecoderCaseBenchmarks : IRate
{
    private Action? decode;

    public static IList<string> MatrixFiles { get; } = [];

    public static IEnumerable<DecoderCase> Cases => DecoderCase.Names.Concat(MatrixFiles).Select(DecoderCase.Of);

    [ParamsSource(nameof(Cases))]
    public DecoderCase? Case { get; set; }

    public double Items => Case!.InformationBits;

    public string Unit => "Mb/s";

    [GlobalSetup]
    public void Setup() => decode = Case!.Prepare(new LdpcDecoder(Case.Code, Case.Settings), seed: 1);

    [Benchmark]
    public void Decode() => decode!();
}
