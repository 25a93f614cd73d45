using CcsrSim.Coding;
using CcsrSim.Coding.Decoding;
using CcsrSim.Experiments;
using CcsrSim.Experiments.Results;

namespace CcsrSim.Sample;

public static class Program
{
    public static void Main()
    {
        Console.WriteLine($"Wrong bits after decoding: {DecodeDamagedFrame()}");
        foreach (PointResult point in CompareProtocols())
            Console.WriteLine($"{point.Curve}: throughput {point.Metrics["throughput"].Value:0.000}");
    }

    public static int DecodeDamagedFrame()
    {
        LdpcCode code = LdpcCode.Standard("802.11n-648-1/2");
        byte[] sent = new Random(1).GetItems<byte>([0, 1], code.InformationBits);
        float[] llrs = [.. code.Encode(sent).Select(bit => bit == 0 ? 3f : -3f)];
        for (int i = 0; i < llrs.Length; i += 20)
            llrs[i] = -llrs[i];

        byte[] decoded = new byte[code.InformationBits];
        new LdpcDecoder(code, new DecoderSettings()).Decode(llrs, decoded);
        return sent.Zip(decoded).Count(pair => pair.First != pair.Second);
    }

    public static IReadOnlyList<PointResult> CompareProtocols()
    {
        Experiment experiment = Experiment.Parse(
            """
            {
              "ebN0Db": -3, "code": "802.11n-648-1/2", "rounds": 2, "threshold": 1,
              "curves": [{ "protocol": "cc" }, { "protocol": "late-resend" }, { "protocol": "ccsr" }]
            }
            """,
            new LateResend()
        );
        return Simulator.Run(experiment);
    }
}
