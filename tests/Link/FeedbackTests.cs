using CcsrSim.Protocols;
using MathNet.Numerics;

namespace CcsrSim.Tests.Link;

public class FeedbackTests
{
    private const string Independent = "'channel': { 'model': 'independent' }";

    /// <summary>100 subcarriers are 8 groups of 12 and one of 4, and a group's mean gain has a gamma law.</summary>
    [Theory, InlineData("same"), InlineData("packed")]
    public void AGroupIsResentWholeByItsMeanGain(string mapping)
    {
        var point = Point(
            $"{Independent}, 'ofdm': {{ 'subcarriers': 100, 'resendMapping': '{mapping}' }}, 'ebN0Db': 10, "
                + "'protocol': 'ccsr', 'threshold': 0.8, 'feedback': { 'subband': 12 }",
            20_000
        );
        static double Weak(int size) => SpecialFunctions.GammaLowerRegularized(size, 0.8 * size);
        Agrees(0.96 * Weak(12) + 0.04 * Weak(4), point.Metrics["resent_fraction"]);
        Assert.Equal(1 + 9, point.Metrics["feedback_bits"].Value);
    }

    /// <summary>
    /// The first increment is 243 symbols, so on 200 subcarriers the second leaves some groups empty and some part full.
    /// </summary>
    [Fact]
    public void OnlyWhatARoundSentIsAveragedAndResent()
    {
        string link =
            $"{Coded}, 'channel': {{ 'model': 'awgn' }}, 'ofdm': {{ 'subcarriers': 200 }}, 'ebN0Db': -20, "
                + "'protocol': 'ir-sr', 'rounds': 2, 'feedback': { 'subband': 7 }";
        Assert.Equal(1, Point($"{link}, 'threshold': 1.01", 10).Metrics["resent_fraction"].Value);
        Assert.Equal(0, Point($"{link}, 'threshold': 0.99", 10).Metrics["resent_fraction"].Value);
    }

    [Fact]
    public void AMisreadNackEndsTheTrial()
    {
        var point = Point(
            "'ebN0Db': -10, 'ofdm': { 'subcarriers': 64 }, 'rounds': 3, 'protocol': 'ccsr', "
                + "'threshold': 0.5, 'feedback': { 'nackError': 0.3 }",
            20_000
        );
        Agrees(1 + 0.7 + 0.49, point.Metrics["mean_rounds"]);
        Assert.Equal(1, point.Metrics["residual_fer"].Value);
        Assert.Equal(point.Metrics["mean_rounds"].Value * 65, point.Metrics["feedback_bits"].Value, 1e-9);
    }

    [Fact]
    public void AMisreadAckCostsTransmissionsButNoAttempt()
    {
        const int Trials = 20_000;
        var point = Point(
            "'ebN0Db': 30, 'channel': { 'model': 'awgn' }, 'rounds': 3, 'protocol': 'ccsr', "
                + "'threshold': 2, 'feedback': { 'ackError': 0.4 }",
            Trials
        );
        // Each trial sends its round twice, and then none, one or two transmissions in vain.
        Agrees(1 / (2 + 0.4 + 0.16), point.Metrics["throughput"]);
        Assert.Equal((Trials, 1), (point.Attempts, point.Metrics["mean_rounds"].Value));
        Assert.Equal(1 + 512 + 1 / point.Metrics["throughput"].Value - 2, point.Metrics["feedback_bits"].Value, 1e-9);
    }

    [Fact]
    public void ImportanceSamplingAgreesUnderMisreadFeedback()
    {
        const string Link =
            $"{Coded}, 'ebN0Db': 5, 'rounds': 3, 'protocol': 'ccsr', 'threshold': 0.2, "
                + "'feedback': { 'subband': 12, 'nackError': 0.1, 'ackError': 0.1 }";
        var (plain, weighted) = (Point(Link, 40_000), Point($"{Link}, 'sampling': 'importance'", 20_000));
        foreach (string metric in new[] { "residual_fer", "throughput", "mean_rounds", "resent_fraction" })
            Agrees(plain.Metrics[metric], weighted.Metrics[metric]);
    }

    /// <summary>A cycle is accepted in round 1 (1/2) or 2 (1/8), or restarts after round 1 (1/4) or 2 (1/8).</summary>
    [Fact]
    public void ArqAllowsForCyclesThatEndEarly()
    {
        var limited = new ArqLayer([0.5, 0.375], maxRestarts: 1, reached: [1, 0.25]);
        Assert.Equal([32, 16, 6, 1], limited.Delays().Select(delay => Math.Round(55 * delay.Probability, 9)));
        Assert.Equal(86.0 / 55, limited.MeanDelay.Value, 1e-12);
        Assert.Equal(1.25 / 0.625, new ArqLayer([0.5, 0.375], maxRestarts: null, reached: [1, 0.25]).MeanDelay.Value, 1e-12);
    }
}
