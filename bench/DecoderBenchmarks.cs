using BenchmarkDotNet.Attributes;
using CcsrSim.Benchmarks.Kernels;
using CcsrSim.Coding;
using CcsrSim.Coding.Decoding;

namespace CcsrSim.Benchmarks;

/// <summary>Every kernel at 10 fixed iterations, from float LLRs to a byte for each information bit.</summary>
public class DecoderBenchmarks : IRate
{
    private const int Frames = 128;
    private static readonly string[] Codes = ["802.11n-648-1/2", "802.11n-1944-5/6"];
    private float[] llrs = [];
    private byte[] information = [];
    private DecodeFrames? decode;

    public static IEnumerable<Variant> Variants =>
        from code in Codes.Select(LdpcCode.Standard).Concat(DecoderCaseBenchmarks.MatrixFiles.Select(file => LdpcCode.Load(file)))
        from algorithm in Enum.GetValues<DecoderAlgorithm>()
        from precision in Enum.GetValues<DecoderPrecision>().Except([DecoderPrecision.Auto])
        let settings = new DecoderSettings
        {
            Algorithm = algorithm,
            Precision = precision,
            Iterations = 10,
            EarlyTermination = false,
        }
        where settings.ProblemFor(code) is null
        from kernel in IDecoderKernel.All
        where kernel.Create(code, settings) is not null
        select new Variant(code, settings, kernel);

    [ParamsSource(nameof(Variants))]
    public Variant? Decoder { get; set; }

    public double Items => Frames * Decoder!.Code.InformationBits;

    public string Unit => "Mb/s";

    [GlobalSetup]
    public void Setup()
    {
        (information, llrs) = NoisyFrames.Of(Decoder!.Code, Frames, ebN0Db: 2, seed: 1);
        decode = Decoder.Kernel.Create(Decoder.Code, Decoder.Settings);
    }

    [Benchmark]
    public void Decode() => decode!(llrs, information);

    public sealed record Variant(LdpcCode Code, DecoderSettings Settings, IDecoderKernel Kernel)
    {
        public override string ToString() =>
            $"{(LdpcCode.StandardNames.Contains(Code.Name) ? Code.Name : Path.GetFileName(Code.Name))} "
            + $"{Settings.Algorithm} {Settings.Precision} {Kernel.Name}";
    }
}
