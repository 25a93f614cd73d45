using System.Diagnostics;
using CcsrSim.Coding;
using CcsrSim.Coding.Decoding;
using CcsrSim.Coding.Nr;

namespace CcsrSim.Benchmarks;

/// <summary>A decoder alone, from float LLRs to a byte for each information bit. docs/performance.md lists the cases.</summary>
public sealed record DecoderCase(string Name, LdpcCode Code, DecoderSettings Settings)
{
    private const int MostLanes = 64;
    private static readonly DecoderSettings TenIterations = new() { Iterations = 10, EarlyTermination = false };

    /// <summary>The cases that need no file.</summary>
    public static IEnumerable<string> Names => ["K1", "K1-float32", "K2", "S1", "N1", "N2", "N3", "N4"];

    /// <summary>One batch, small enough for the cache where the code allows, as it is for a decoder behind a demapper.</summary>
    public int Frames => Math.Clamp(65_536 / Code.Length, 1, MostLanes);

    /// <summary>How often the batch goes by in one stream, so that filling and emptying the lanes count for little.</summary>
    public int Passes => MostLanes * Math.Max(3, 300_000 / (Frames * Code.Matrix.Ones));

    public double InformationBits => (double)Frames * Passes * Code.InformationBits;

    /// <summary>One of the <see cref="Names"/>, or else a matrix file at 10 fixed iterations.</summary>
    public static DecoderCase Of(string name)
    {
        LdpcCode papers = LdpcCode.Standard("802.11n-648-1/2");
        return name switch
        {
            "K1" => new(name, papers, TenIterations),
            "K1-float32" => new(name, papers, TenIterations with { Precision = DecoderPrecision.SinglePrecision }),
            "K2" => new(name, papers, new()),
            "S1" => new(name, papers, new() { Algorithm = DecoderAlgorithm.SumProduct }),
            "N1" => Nr(name, graph: 1, size: 384, blockRows: 46),
            "N2" => Nr(name, graph: 1, size: 384, blockRows: 5),
            "N3" => Nr(name, graph: 2, size: 52, blockRows: 42),
            "N4" => Nr(name, graph: 2, size: 384, blockRows: 12),
            _ => new(Path.GetFileName(name), LdpcCode.Load(name), TenIterations),
        };
    }

    /// <summary>Draws a batch of noisy frames, and returns what decodes it.</summary>
    public Action Prepare(LdpcDecoder decoder, int seed)
    {
        (byte[] information, float[] llrs) = NoisyFrames.Of(Code, Frames, ebN0Db: 2, seed);
        return () => decoder.Decode(llrs, information, Passes);
    }

    /// <summary>Information Mb/s: the mean over half a second of batches, after a warm-up.</summary>
    public double Measure()
    {
        var decoder = new LdpcDecoder(Code, Settings);
        Prepare(decoder, seed: 0)();
        var clock = new Stopwatch();
        int batches = 0;
        while (clock.ElapsedMilliseconds < 500)
        {
            Action decode = Prepare(decoder, ++batches);
            clock.Start();
            decode();
            clock.Stop();
        }
        return batches * InformationBits / clock.Elapsed.TotalMicroseconds;
    }

    public override string ToString() => Name;

    private static DecoderCase Nr(string name, int graph, int size, int blockRows)
    {
        LdpcCode whole = BaseGraph.Of(graph).CodeOf(size);
        int checks = blockRows * size;
        ParityCheckMatrix matrix = new(whole.InformationBits + checks, whole.Matrix.Rows[..checks], whole.Matrix.Punctured);
        return new(name, new(name, matrix), TenIterations);
    }
}
