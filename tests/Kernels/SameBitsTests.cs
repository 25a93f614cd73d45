using System.Security.Cryptography;
using System.Text;
using CcsrSim.Simd;
using CcsrSim.Simulation;

namespace CcsrSim.Tests.Kernels;

[Trait("Category", "Kernel")]
public class SameBitsTests
{
    /// <summary>Reaches every kernel.</summary>
    private const string Everything = $$"""
        'ebN0Db': 3, 'stop': { 'trials': 150 }, 'protocol': 'ccsr', 'threshold': 0.5, 'rounds': 2, 'curves': [
          {}, { 'channel': { 'model': 'independent' }, 'modulation': 'BPSK', 'ofdm': { 'subcarriers': 100 } },
          { 'sampling': 'importance', 'ebN0Db': 20, 'modulation': '16-QAM', 'threshold': 'analytic' },
          { 'method': 'exact' },
          { {{Coded}}, 'ebN0Db': -2 }, { {{Coded}}, 'sampling': 'importance' },
          { {{Coded}}, 'modulation': 'BPSK', 'channel': { 'model': 'awgn' }, 'ebN0Db': -1, 'protocol': 'cc', 'decoder': { 'algorithm': 'normalized-min-sum' } },
          { {{Coded}}, 'ofdm': { 'domain': 'time', 'cyclicPrefix': 3, 'subcarriers': 128 }, 'channel': { 'profile': 'ETU' }, 'decoder': { 'precision': 'float32' } },
          { {{Coded}}, 'modulation': '64-QAM', 'llr': 'exact', 'interleaver': true, 'protocol': 'ir', 'crc': 16, 'ebN0Db': 8,
            'decoder': { 'algorithm': 'sum-product', 'schedule': 'flooding', 'iterations': 5 } },
          { {{Coded}}, 'protocol': 'ccsr-accumulated', 'ofdm': { 'mapping': 'spread', 'resendMapping': 'packed' }, 'maxRestarts': 1,
            'channel': { 'profile': 'TDL-A', 'ricianK': 1, 'correlation': 0.7, 'estimationError': 0.05 } }]
        """;

    [Fact]
    public void ResultsAreTheSameAtEveryWidthAndThreadCount()
    {
        string expected = Execute(Everything, threads: 1).Csv();
        foreach (VectorWidth width in VectorWidths.Available)
            Assert.Equal(expected, Execute(Everything, threads: 5, width: width).Csv());
    }

    /// <summary>
    /// Ties the counts to the simulation version, on every machine that runs the tests. If this fails after a deliberate change,
    /// "Keeping released results" in docs/design.md says what to do.
    /// </summary>
    [Fact]
    public void CountsAreThoseOfThisSimulationVersion()
    {
        string counts = string.Join(
            '\n',
            Execute(Everything).AllResults.Select(point => $"{point.Threshold:R} {point.Tally}".Split(" | ")[0])
        );
        Assert.Equal(
            (2, "04344E37F50743CF"),
            (Scenario.SimulationVersion, Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(counts)))[..16])
        );
    }

    [Fact]
    public void PortableFunctionsAreAsAccurateAsThePlatforms() => Seeded.ForAllSeeds(2000, random =>
        {
            double x = (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-3, 4));
            Assert.Equal(1, PortableMath.Exp(x) / Math.Exp(x), 1e-15);
            Assert.Equal(1, PortableMath.Log(Math.Abs(x)) / Math.Log(Math.Abs(x)), 1e-15);
            Assert.Equal(1, PortableMath.LogP1(PortableMath.ExpM1(x / 100)) / (x / 100), 1e-13);
            Assert.Equal(1, PortableMath.ExpM1(x * 1e-20) / (x * 1e-20), 1e-15);
            Assert.Equal(double.CosPi(2 * x), PortableMath.CosSin(x).Cos, 1e-15);
            Assert.Equal(double.SinPi(2 * x), PortableMath.CosSin(x).Sin, 1e-15);
        });
}
