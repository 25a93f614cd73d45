using CcsrSim.Experiments.Results;
using CcsrSim.Simd;

namespace CcsrSim.Tests.Link;

/// <summary>Properties that hold for every combination of settings.</summary>
public class CombinationTests
{
    private static readonly string[] Compared =
    [
        "fer",
        "residual_fer",
        "throughput",
        "mean_rounds",
        "resent_fraction",
        "undetected_rate",
    ];

    /// <summary>The two share their draws, so a difference beyond the errors of independent samples is a fault.</summary>
    [Fact]
    public void TheDefaultDecoderAgreesWithFloat32AtAnySnr() => ForLinks(30, (link, random) =>
        {
            foreach (double snr in new[] { random.Next(-100, -15), random.Next(-2, 14), random.Next(30, 140) })
            {
                bool inTime = random.Next(4) == 0;
                AllAgree(Point(link.With(snr, "float32", inTime), 200), Point(link.With(snr, "auto", inTime), 200));
            }
        });

    [Fact]
    public void TheTwoDomainsAgree() => ForLinks(15, (link, random) =>
        {
            double snr = random.Next(-2, 14);
            AllAgree(Point(link.With(snr), 400), Point(link.With(snr, inTime: true), 400));
        });

    [Fact]
    public void TheBytesDoNotDependOnWidthOrThreads() => ForLinks(12, (link, random) =>
        {
            string settings = $"{link.With(random.Next(-2, 14), inTime: random.Next(3) == 0)}, 'stop': {{ 'trials': 120 }}";
            string expected = Execute(settings, threads: 1).Csv();
            Assert.All(VectorWidths.Available, width =>
                Assert.Equal(expected, Execute(settings, threads: 3, width: width).Csv())
            );
        });

    private static void ForLinks(int count, Action<RandomLink, Random> property) =>
        Seeded.ForAllSeeds(count * RandomLinks.Scale, random =>
        {
            RandomLink link = RandomLinks.Draw(random);
            Exception failure = Record.Exception(() => property(link, random));
            Assert.True(failure is null, $"{link}\n{failure}");
        });

    private static void AllAgree(PointResult expected, PointResult actual)
    {
        foreach (string metric in Compared.Where(expected.Metrics.ContainsKey))
        {
            // LLRs that all round to 0 never pass a CRC, where float32's random word passes now and then.
            bool isLower = actual.Metrics[metric].Value < expected.Metrics[metric].Value;
            if (metric == "undetected_rate" && actual.EbN0Db < -15 && isLower)
                continue;
            Exception failure = Record.Exception(() => Agrees(expected.Metrics[metric], actual.Metrics[metric]));
            Assert.True(failure is null, $"{metric} at {actual.EbN0Db} dB: {failure?.Message}");
        }
    }
}
