using CcsrSim.Experiments.Results;
using CcsrSim.Statistics;
using MathNet.Numerics;

namespace CcsrSim.Tests.Link;

/// <summary>Each setting of the link against a closed form or a limiting case.</summary>
public class ClosedFormTests
{
    private const string Resend = "'protocol': 'ccsr', 'threshold': 1e9";

    [
        Theory,
        InlineData("BPSK", "frequency"),
        InlineData("4-QAM", "frequency"),
        InlineData("BPSK", "time"),
        InlineData("4-QAM", "time")
    ]
    public void AwgnFollowsQ(string modulation, string domain) =>
        Agrees(
            Q(Math.Sqrt(2 * Linear(6))),
            Ber(
                $"'ebN0Db': 6, 'modulation': '{modulation}', 'channel': {{ 'model': 'awgn' }}, 'ofdm': {{ 'domain': '{domain}' }}"
            )
        );

    [Theory]
    [
        InlineData("'model': 'independent'", "'subcarriers': 75"),
        InlineData("'taps': 1", ""),
        InlineData("'taps': 7", "'subcarriers': 16, 'domain': 'time'")
    ]
    [
        InlineData("'profile': 'exponential'", ""),
        InlineData("'profile': 'EPA'", ""),
        InlineData("'profile': 'EVA'", "'domain': 'time'")
    ]
    [
        InlineData("'profile': 'ETU'", ""),
        InlineData("'profile': 'TDL-A'", ""),
        InlineData("'profile': 'TDL-B'", ""),
        InlineData("'profile': 'TDL-C'", "")
    ]
    [InlineData("'profile': { 'delays': [0, 2.5], 'powersDb': [0, -3] }", "'domain': 'time'")]
    public void EveryRayleighChannelHasTheRayleighBer(string channel, string ofdm)
    {
        Agrees(
            RayleighBer(Linear(5), 2),
            Ber($"'ebN0Db': 5, 'rounds': 2, 'forceAllRounds': true, 'channel': {{ {channel} }}, 'ofdm': {{ {ofdm} }}", 4000)
        );
        Agrees(
            RayleighBer(Linear(5)),
            Ber($"'ebN0Db': 5, 'modulation': 'BPSK', 'channel': {{ {channel} }}, 'ofdm': {{ {ofdm} }}", 4000)
        );
    }

    [Theory, InlineData("16-QAM", 16), InlineData("64-QAM", 64), InlineData("256-QAM", 256)]
    public void QamFollowsChoAndYoonsFormula(string modulation, int order)
    {
        int side = (int)Math.Sqrt(order),
            bits = int.Log2(side);
        double snr = 3 * 2 * bits * Linear(10) / (2 * (order - 1));
        double Formula(Func<double, double> tail) =>
            Enumerable
                .Range(1, bits)
                .Sum(k =>
                    Enumerable
                        .Range(0, side - (side >> k))
                        .Sum(i =>
                            ((i << (k - 1)) / side % 2 == 0 ? 2 : -2)
                            * ((1 << (k - 1)) - Math.Floor((double)(i << (k - 1)) / side + 0.5))
                            * tail(Math.Pow(2 * i + 1, 2) * snr)
                        )
                ) / (side * bits);
        string link = $"'ebN0Db': 10, 'modulation': '{modulation}'";

        Agrees(Formula(gamma => Q(Math.Sqrt(2 * gamma))), Ber($"{link}, 'channel': {{ 'model': 'awgn' }}", 2000));
        Assert.Equal(
            Formula(gamma => RayleighBer(gamma)),
            Points($"{link}, 'method': 'exact'")[0].Metrics["residual_ber"].Value,
            1e-9
        );
        link += ", 'protocol': 'ccsr', 'threshold': 0.6, 'rounds': 2";
        Agrees(
            Points($"{link}, 'method': 'exact'")[0].Metrics["residual_ber"].Value,
            Ber($"{link}, 'forceAllRounds': true, 'ofdm': {{ 'domain': 'time' }}", 2000)
        );
    }

    [Fact]
    public void ExactLlrsMakeFewerBitErrorsThanMaxLog()
    {
        const string Link = "'ebN0Db': -4, 'modulation': '64-QAM', 'channel': { 'model': 'awgn' }";
        Assert.True(Ber($"{Link}, 'llr': 'exact'", 1000).High < Ber(Link, 1000).Low);
    }

    [
        Theory,
        InlineData(""),
        InlineData($"{Coded},"),
        InlineData("'ofdm': { 'domain': 'time' }, 'channel': { 'correlation': 0.5 },")
    ]
    public void CcsrAtThresholdZeroIsExactlyCc(string link) =>
        Assert.Equal(
            Point($"{link} 'ebN0Db': 2, 'rounds': 3", 1000).Tally.ToString(),
            Point($"{link} 'ebN0Db': 2, 'rounds': 3, 'protocol': 'ccsr', 'threshold': 0", 1000).Tally.ToString()
        );

    [Theory, InlineData("'ebN0Db': 0"), InlineData($"{Coded}, 'ebN0Db': -5")]
    public void CcsrThatResendsEverythingIsCcWithTwiceTheRounds(string link) =>
        Agrees(
            Ber($"{link}, 'rounds': 4, 'forceAllRounds': true"),
            Ber($"{link}, 'rounds': 2, 'forceAllRounds': true, {Resend}")
        );

    [Theory, InlineData("rayleigh"), InlineData("independent")]
    public void AtCorrelationOneAResendBringsPowerButNoDiversity(string model) =>
        Agrees(
            RayleighBer(2 * Linear(10)),
            Ber($"'ebN0Db': 10, {Resend}, 'channel': {{ 'model': '{model}', 'correlation': 1 }}")
        );

    /// <summary>Two branches with correlation ρ act as independent ones with powers 1 ± ρ.</summary>
    [Theory, InlineData("rayleigh"), InlineData("independent")]
    public void PartialCorrelationFollowsTheEigenvalues(string model) =>
        Agrees(
            (1.8 * RayleighBer(1.8 * Linear(8)) - 0.2 * RayleighBer(0.2 * Linear(8))) / 1.6,
            Ber($"'ebN0Db': 8, 'rounds': 2, 'forceAllRounds': true, 'channel': {{ 'model': '{model}', 'correlation': 0.8 }}")
        );

    [Theory, InlineData("rayleigh", "frequency"), InlineData("rayleigh", "time"), InlineData("independent", "frequency")]
    public void RicianFadingFollowsItsTransform(string model, string domain)
    {
        double Transform(double s) => 4 / (4 + s) * Math.Exp(-3 * s / (4 + s));
        Agrees(
            Integrate.OnClosedInterval(angle => Transform(Linear(8) / Math.Pow(Math.Sin(angle), 2)), 1e-6, Math.PI / 2) / Math.PI,
            Ber($"'ebN0Db': 8, 'channel': {{ 'model': '{model}', 'ricianK': 3 }}, 'ofdm': {{ 'domain': '{domain}' }}")
        );
    }

    [Theory, InlineData("rayleigh", "frequency"), InlineData("rayleigh", "time"), InlineData("independent", "frequency")]
    public void EstimationErrorFollowsTheCorrelationOfEstimateAndSignal(string model, string domain)
    {
        double rho = 1 / Math.Sqrt(1.05 * (1 + 1 / (2 * Linear(15))));
        Agrees(
            (1 - rho / Math.Sqrt(2 - rho * rho)) / 2,
            Ber($"'ebN0Db': 15, 'channel': {{ 'model': '{model}', 'estimationError': 0.05 }}, 'ofdm': {{ 'domain': '{domain}' }}")
        );
    }

    [Theory, InlineData("frequency"), InlineData("time")]
    public void PackedResendsKeepTheBerOfAFreshChannelAndEscapeAFrozenOne(string domain)
    {
        const string Link = "'ebN0Db': 12, 'protocol': 'ccsr', 'threshold': 0.3";
        string packed = $"{Link}, 'ofdm': {{ 'resendMapping': 'packed', 'domain': '{domain}' }}";
        Agrees(Points($"{Link}, 'method': 'exact'")[0].Metrics["residual_ber"].Value, Ber(packed));
        Assert.True(
            Ber($"{packed}, 'channel': {{ 'correlation': 1 }}", 3000).High
                < Ber($"{Link}, 'channel': {{ 'correlation': 1 }}", 3000).Low / 2
        );
    }

    [Fact]
    public void AShortPrefixLeavesAnErrorFloorAndAFullOneNone()
    {
        const string Link =
            "'ebN0Db': 100, 'channel': { 'profile': { 'delays': [0, 7.5], 'powersDb': [0, "
                + "0] } }, 'ofdm': { 'domain': 'time', 'subcarriers': 64";
        Assert.Equal(0, Ber($"{Link} }}", 2000).Value);
        // The late tap loses 8 samples of 64 to the symbol before, so about 2 · 8/64 · 1/2 of the power interferes.
        Assert.InRange(Ber($"{Link}, 'cyclicPrefix': 0 }}", 2000).Value, RayleighBer(4) / 2, RayleighBer(4) * 2);
    }

    [Fact]
    public void InterleavingAndSpreadingChangeNothingWithoutCorrelationAndHelpWithIt()
    {
        const string Independent =
            $"{Coded}, 'ebN0Db': 4, 'channel': {{ 'model': 'independent' }}, "
                + "'modulation': 'BPSK', 'ofdm': { 'subcarriers': 1024";
        Agrees(Fer($"{Independent} }}"), Fer($"{Independent}, 'mapping': 'spread' }}, 'interleaver': true"));
        const string Narrow = $"{Coded}, 'ebN0Db': 7, 'ofdm': {{ 'subcarriers': 2048";
        Assert.True(Fer($"{Narrow}, 'mapping': 'spread' }}").High < Fer($"{Narrow} }}").Low / 2);
        Assert.True(Fer($"{Coded}, 'ebN0Db': 9, 'interleaver': true").High < Fer($"{Coded}, 'ebN0Db': 9").Low);
    }

    [Fact]
    public void SpreadingOverTwiceTheBandIsTheSameAsHalvingTheSymbol() =>
        Agrees(
            Fer($"{Coded}, 'ebN0Db': 6, 'ofdm': {{ 'subcarriers': 324 }}"),
            Fer($"{Coded}, 'ebN0Db': 6, 'ofdm': {{ 'subcarriers': 648, 'mapping': 'spread' }}")
        );

    [Fact]
    public void TheDomainsAgreeOnFractionalDelaysAndOnLongPackets()
    {
        const string Link =
            $"{Coded}, 'ebN0Db': 6, 'channel': {{ 'profile': 'EPA' }}, "
                + "'ofdm': { 'subcarriers': 128, 'subcarrierSpacingKHz': 120";
        Agrees(Fer($"{Link} }}"), Fer($"{Link}, 'domain': 'time' }}", 6000));
    }

    [Fact]
    public void ARealCrcCostsItsBitsAndMissesTwoToTheMinusWidthOfGarbage()
    {
        Assert.Equal(300.0 / 648, Point($"{Coded}, 'ebN0Db': 30, 'crc': 24", 1000).Metrics["throughput"].Value, 1e-12);
        PointResult garbage = Point(
            "'ebN0Db': -60, 'crc': 16, 'ofdm': { 'subcarriers': 32 }, 'channel': { 'model': 'awgn' }",
            4_000_000
        );
        Agrees(1.0 / 65_536, garbage.Metrics["undetected_rate"]);
        Assert.Equal(0, garbage.Metrics["throughput"].Value);
    }

    [Fact]
    public void PlainArqIsGeometricWithItsLossAndDelay()
    {
        double failure = 1 - Math.Pow(1 - Q(Math.Sqrt(2 * Linear(7))), 1024);
        PointResult point = Point(
            "'ebN0Db': 7, 'channel': { 'model': 'awgn' }, 'protocol': 'arq', 'rounds': 2, 'maxRestarts': 1",
            50_000
        );
        Agrees(failure, point.Metrics["fer"]);
        Agrees(1 - failure, point.Metrics["throughput"]);
        Agrees(Math.Pow(failure, 4), point.Metrics["packet_loss"]);
        Assert.Equal([1, 2, 3, 4], point.Delays.Select(delay => delay.Rounds));
        Assert.All(point.Delays, delay =>
            Assert.Equal(
                Math.Pow(failure, delay.Rounds - 1) * (1 - failure) / (1 - Math.Pow(failure, 4)),
                delay.Probability,
                4 * Math.Sqrt(0.25 / 50_000)
            )
        );
    }

    [Theory, InlineData(""), InlineData("'interleaver': true,")]
    public void IncrementalRedundancyStartsAtAHighRateAndEndsAsTheMotherCode(string interleaver)
    {
        string link = $"{Coded}, {interleaver} 'channel': {{ 'model': 'awgn' }}";
        Assert.Equal(
            324.0 / 406,
            Point($"{link}, 'ebN0Db': 12, 'protocol': 'ir', 'rounds': 4", 1000).Metrics["throughput"].Value,
            1e-12
        );
        Agrees(
            Fer($"{link}, 'ebN0Db': 1.5"),
            Fer($"{link}, 'ebN0Db': 1.5, 'protocol': 'ir', 'rounds': 4, 'forceAllRounds': true")
        );
        Agrees(
            Fer($"{link}, 'ebN0Db': -1.5, 'rounds': 2"),
            Fer($"{link}, 'ebN0Db': -1.5, 'protocol': 'ir', 'rounds': 6, 'increments': 3")
        );
    }

    /// <summary>Round 2 resends if g1 + (the resent copy) + g2 is below τ, and the sum of three gains is Erlang.</summary>
    [Fact]
    public void AccumulatedSelectionResendsWhileTheSumIsWeak() =>
        Agrees(
            ((1 - Math.Exp(-1)) + (1 - 2.5 * Math.Exp(-1))) / 2,
            Point(
                "'ebN0Db': 0, 'protocol': 'ccsr-accumulated', 'threshold': 1, 'rounds': 2, 'forceAllRounds': true",
                20_000
            ).Metrics["resent_fraction"]
        );

    [Fact]
    public void PuncturedColumnsAreNotSentAndALastSymbolIsPadded()
    {
        using var scratch = new Scratch();
        string matrix = File.ReadAllText(Path.Combine(Files.Root, "src/CcsrSim.Core/Coding/Ieee80211n/n648_r1_2.txt"));
        string path = scratch
            .Write("p.qc", $"24 12 27\n{matrix}\n{string.Join(' ', Enumerable.Range(0, 24).Select(block => block == 3 ? 0 : 1))}")
            .Replace('\\', '/');
        PointResult point = Point(
            $"'code': {{ 'file': '{path}' }}, 'ebN0Db': 12, 'modulation': '16-QAM', 'channel': {{ 'model': 'awgn' }}",
            500
        );
        Assert.Equal(324.0 / 624, point.Metrics["throughput"].Value, 1e-12);
        Assert.Equal(12 + 10 * Math.Log10(4 * 324.0 / 621), point.EsN0Db, 1e-9);
    }

    private static Estimate Ber(string settings, int trials = 20_000) => Point(settings, trials).Metrics["residual_ber"];

    private static Estimate Fer(string settings, int trials = 20_000) => Point(settings, trials).Metrics["residual_fer"];
}
