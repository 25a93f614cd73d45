using System.Diagnostics;
using CcsrSim.Coding;
using CcsrSim.Coding.Decoding;

namespace CcsrSim.Benchmarks;

/// <summary>A decoder alone, from float LLRs to a byte for each information bit.</summary>
internal sealed record DecoderCase(LdpcCode Code, DecoderSettings Settings, double EbN0Db = 2)
{
    public static DecoderSettings TenIterations { get; } = new() { Iterations = 10, EarlyTermination = false };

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
