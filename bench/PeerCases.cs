using System.Diagnostics;
using System.Globalization;
using CcsrSim.Coding;
using CcsrSim.Coding.Decoding;
using CcsrSim.Experiments;
using CcsrSim.Experiments.Results;

namespace CcsrSim.Benchmarks;

/// <summary>Single figures for scripts/compare-aff3ct.py, each the mean over a second or two after a warm-up.</summary>
internal static class PeerCases
{
    private static readonly DecoderSettings TenIterations = new() { Iterations = 10, EarlyTermination = false };

    /// <summary>
    /// Information Mb/s; for "chain/iterations", thousands of decoder iterations a second; for "chain/2", Mb/s on two threads.
    /// </summary>
    public static double Measure(string name) =>
        name.Split('/') switch
        {
            ["K1"] => Decoder(TenIterations),
            ["NR", string chain] => NrBenchmarks.ShareOfDecoderRate(chain),
            ["F1", .. var size] => FftBenchmarks.Nanoseconds(size is [string n] ? int.Parse(n, CultureInfo.InvariantCulture) : 512),
            ["K1-float32"] => Decoder(TenIterations with { Precision = DecoderPrecision.SinglePrecision }),
            ["K2"] => Decoder(new()),
            [string chain, "iterations"] => Chain(chain, 1, (point, _) =>
                1000.0 * point.Attempts!.Value * point.Metrics["mean_iterations"].Value
            ),
            [string chain, string threads] => Chain(chain, int.Parse(threads, CultureInfo.InvariantCulture), InformationBits),
            _ => Chain(name, 1, InformationBits),
        };

    private static double InformationBits(PointResult point, int payloadBits) => (double)point.Trials!.Value * payloadBits;

    /// <summary>
    /// One batch of LLRs is in the cache, as it is for a decoder that follows a demapper. Quantising and unpacking are timed.
    /// </summary>
    private static double Decoder(DecoderSettings settings)
    {
        const int Frames = 64,
            Passes = 200,
            Draws = 48;
        LdpcCode code = LdpcCode.Standard("802.11n-648-1/2");
        var decoder = new LdpcDecoder(code, settings);
        var clock = new Stopwatch();
        for (int draw = 0; draw <= Draws; draw++)
        {
            (byte[] information, float[] llrs) = NoisyFrames.Of(code, Frames, ebN0Db: 2, seed: draw);
            if (draw > 0)
                clock.Start();
            decoder.Decode(llrs, information, Passes);
            clock.Stop();
        }
        return (double)Frames * Passes * Draws * code.InformationBits / clock.Elapsed.TotalMicroseconds;
    }

    private static double Chain(string name, int threads, Func<PointResult, int, double> items)
    {
        Simulator.Run(Chains.Of(name, 500_000 * threads), threads);
        Experiment experiment = Chains.Of(name, 2_000_000 * threads);
        var clock = Stopwatch.StartNew();
        PointResult point = Simulator.Run(experiment, threads)[0];
        return items(point, experiment.Points[0].Curve.Link.PayloadBits) / clock.Elapsed.TotalMicroseconds;
    }
}
