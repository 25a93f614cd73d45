using System.Diagnostics;
using CcsrSim.Coding;
using CcsrSim.Coding.Decoding;

namespace CcsrSim.Benchmarks;

/// <summary>A decoder alone, from float LLRs to a byte for each information bit.</summary>
internal sealed record DecoderCase(LdpcCode Code, DecoderSettings Settings, double EbN0Db = 2)
{
    public static DecoderSettings TenIterations { get; } = new() { Iterations = 10, EarlyTermination = false };

    public double Best(double seconds) //TRY
    {
        int frames = Math.Clamp(65_536 / Code.Length, 1, 64), passes = (Math.Max(256, 30_000_000 / Code.Matrix.Ones) / 64 * 64 + frames - 1) / frames;
        if (Code.Matrix.Ones > 200000) passes = 64;
        var decoder = new LdpcDecoder(Code, Settings);
        (byte[] information, float[] llrs) = NoisyFrames.Of(Code, frames, EbN0Db, seed: 1);
        decoder.Decode(llrs, information, passes);
        double best = 1e99;
        for (var all = Stopwatch.StartNew(); all.Elapsed.TotalSeconds < seconds;)
        {
            var clock = Stopwatch.StartNew();
            decoder.Decode(llrs, information, passes);
            best = Math.Min(best, clock.Elapsed.TotalMicroseconds);
        }
        return (double)frames * passes * Code.InformationBits / best;
    } //TRY

    /// <summary>
    /// Information Mb/s, after a warm-up. The input is one batch, small enough for the cache where the code allows, as it is for a
    /// decoder that follows a demapper. With early termination it is drawn again and again.
    /// </summary>
    public double Measure(double seconds = 0.5)
    {
        const int Lanes = 64;
        int frames = Math.Clamp(65_536 / Code.Length, 1, Lanes),
            passes = Math.Max(4 * Lanes, 20_000_000 / Code.Matrix.Ones) / frames / Lanes * Lanes + Lanes;
        var decoder = new LdpcDecoder(Code, Settings);
        var clock = new Stopwatch();
        int draws = 0;
        for (; clock.Elapsed.TotalSeconds < seconds; draws++)
        {
            (byte[] information, float[] llrs) = NoisyFrames.Of(Code, frames, EbN0Db, seed: draws);
            if (draws > 0)
                clock.Start();
            decoder.Decode(llrs, information, passes);
            clock.Stop();
        }
        return (double)frames * passes * (draws - 1) * Code.InformationBits / clock.Elapsed.TotalMicroseconds;
    }
}
