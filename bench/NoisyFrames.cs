using CcsrSim.Coding;
using MathNet.Numerics.Distributions;

namespace CcsrSim.Benchmarks;

/// <summary>Random codewords after BPSK over AWGN, made without the simulator's own noise source.</summary>
internal sealed record NoisyFrames(byte[] Information, float[] Llrs)
{
    public static NoisyFrames Of(LdpcCode code, int frames, double ebN0Db, int seed)
    {
        var random = new Random(seed);
        int k = code.InformationBits,
            n = code.Length;
        double mean = 4 * Math.Pow(10, ebN0Db / 10) * k / (n - code.PuncturedPositions.Count);
        var result = new NoisyFrames(random.GetItems<byte>([0, 1], frames * k), new float[frames * n]);
        for (int frame = 0; frame < frames; frame++)
        {
            byte[] codeword = code.Encode(result.Information.AsSpan(frame * k, k));
            for (int bit = 0; bit < n; bit++)
                result.Llrs[frame * n + bit] = (float)
                    Normal.Sample(random, codeword[bit] == 0 ? mean : -mean, Math.Sqrt(2 * mean));
            foreach (int punctured in code.PuncturedPositions)
                result.Llrs[frame * n + punctured] = 0;
        }
        return result;
    }
}
