using CcsrSim.Coding;
using CcsrSim.Coding.Decoding;
using CcsrSim.Coding.Nr;

namespace CcsrSim.Tests.Link;

public class Int8AccuracyTests
{
    /// <summary>Rate 1/5, with punctured columns, and columns in 1 to 23 checks.</summary>
    private const string LowRate = "'code': { 'standard': 'NR', 'informationBits': 520, 'sentBits': 2600, 'baseGraph': 2 }";

    [Theory]
    [
        InlineData("'channel': { 'model': 'awgn' }", 2),
        InlineData("'channel': { 'model': 'independent' }", 4),
        InlineData("'rounds': 1", 4)
    ]
    [InlineData("'rounds': 4, 'forceAllRounds': true, 'channel': { 'model': 'independent' }", -4)]
    [InlineData("'channel': { 'model': 'awgn' }, 'decoder': { 'algorithm': 'normalized-min-sum' }", 2)]
    [InlineData("'channel': { 'model': 'awgn' }, 'decoder': { 'schedule': 'flooding' }", 2)]
    [InlineData("'channel': { 'model': 'awgn' }, 'decoder': { 'offset': 0.45 }", 2)]
    public void Int8BeatsFloat32ThatHasATenthOfADecibelLess(string link, double ebN0Db)
    {
        var points = Points(
            $$"""
            {{Coded}}, {{link}}, 'stop': { 'trials': 100000 }, 'curves': [
              { 'ebN0Db': {{ebN0Db}}, 'decoder': { 'precision': 'int8' } }, { 'ebN0Db': {{ebN0Db
                - 0.1}}, 'decoder': { 'precision': 'float32' } }]
            """
        );
        Assert.InRange(points[0].Metrics["residual_fer"].High, 1e-4, points[1].Metrics["residual_fer"].Low);
    }

    /// <summary>A decoder that lets its posteriors saturate fails one frame in a few thousand at the first two points.</summary>
    [
        Theory,
        InlineData("awgn", "[3.5, 10, 50]"),
        InlineData("independent", "[6.5, 20, 50]"),
        InlineData("rayleigh", "[20, 30, 50]")
    ]
    public void Int8HasNoErrorFloor(string model, string snrs) =>
        Assert.All(
            Points(
                $"{Coded}, 'channel': {{ 'model': '{model}' }}, 'ebN0Db': {snrs}, 'decoder': {{ 'precision': 'int8' }}, 'stop': {{ 'trials': 200000 }}"
            ),
            point => Assert.InRange(point.Metrics["fer"].Value, 0, 1e-5)
        );

    [Theory]
    [InlineData("'channel': 'awgn'", 0.7), InlineData("'channel': 'awgn', 'decoder': { 'schedule': 'flooding' }", 1)]
    public void TheDefaultBeatsFloat32ThatHasATenthOfADecibelLessOnHeavyColumns(string link, double ebN0Db)
    {
        var points = Points(
            $$"""
            {{LowRate}}, {{link}}, 'stop': { 'trials': 6000 }, 'curves': [
              { 'ebN0Db': {{ebN0Db}} }, { 'ebN0Db': {{ebN0Db - 0.1}}, 'decoder': { 'precision': 'float32' } }]
            """
        );
        Assert.InRange(points[0].Metrics["fer"].Value, 1e-3, points[1].Metrics["fer"].Low);
    }

    /// <summary>
    /// Long after a frame has converged, its posteriors are saturated, and wrong parity bits keep pulling at them.
    /// </summary>
    [Fact]
    public void SaturatedPosteriorsAreNotWornDown() =>
        Assert.All(
            Points(
                $"{LowRate}, 'channel': 'awgn', 'ebN0Db': [2.5, 6, 30], 'stop': {{ 'trials': 2000 }}, "
                    + "'decoder': { 'iterations': 60, 'earlyTermination': false }"
            ),
            point => Assert.Equal(0, point.Metrics["fer"].Value)
        );

    /// <summary>With half this range, a regular code of column degree 3 has twice the error floor of float32.</summary>
    [Fact]
    public void AHighRateHasRangeForStrongMessages()
    {
        var code = new LdpcCode("pairs", new(4, [[0, 1]]));
        byte[] bits = new byte[6];
        new LdpcDecoder(code, new() { Iterations = 1 }).Decode([-28, 30, 1, 1, 28, -30, 1, 1], bits);
        Assert.Equal([0, 1], new[] { bits[0], bits[3] });
    }

    [Fact]
    public void ANamedPrecisionIsWarnedOfExactlyWhereAutoWouldPassItOver() => Seeded.ForAllSeeds(300, random =>
        {
            LdpcCode code = random.Next(2) == 0 ? LdpcCode.Standard("802.11n-648-1/2") : BaseGraph.Of(2).CodeOf(2);
            var settings = new DecoderSettings
            {
                Algorithm = (DecoderAlgorithm)random.Next(3),
                Schedule = (DecoderSchedule)random.Next(2),
                Offset = random.Next(50) / 20.0,
                Scale = random.Next(10, 21) / 20.0,
            };
            (string doubt, bool dense) = (random.Next(4) > 0 ? null : "the LLRs are wrong", random.Next(2) == 0);
            DecoderSettings chosen = settings.ResolvedFor(code, doubt, dense);
            Assert.Null(chosen.ProblemFor(code) ?? chosen.WarningFor(code, doubt, dense));
            DecoderPrecision[] fastestFirst = [DecoderPrecision.EightBit, DecoderPrecision.SaturatingEightBit];
            Assert.All(
                fastestFirst.TakeWhile(precision => precision != chosen.Precision).Select(p => settings with { Precision = p }),
                named => Assert.NotNull(named.ProblemFor(code) ?? named.WarningFor(code, doubt, dense))
            );
        });

    /// <summary>
    /// What float32 cannot separate must give weak LLRs; strong wrong ones would be clipped level with the right.
    /// </summary>
    [Fact]
    public void NearlySingularLayersHaveNoFloor() =>
        Assert.All(
            Points(
                "'code': { 'standard': 'NR', 'mcs': 7, 'resourceBlocks': 2 }, 'channel': { 'profile': 'TDLC300' }, "
                    + "'antennas': { 'transmit': 3, 'receive': 4, 'correlation': 'high', 'detector': ['lmmse', 'zf'] }, "
                    + "'ebN0Db': [70, 90, 150], 'stop': { 'trials': 300 }"
            ),
            point => Assert.Equal(0, point.Metrics["fer"].Value)
        );

    [Fact]
    public void Int8OnNrIsWarnedOf() =>
        Assert.Contains(Parse($"{LowRate}, 'ebN0Db': 1, 'decoder': {{ 'precision': 'int8' }}").Warnings, warning =>
            warning.ToString().Contains("error floor")
        );

    [Theory]
    [InlineData("'seed': 1", DecoderPrecision.EightBit)]
    [InlineData("'decoder': { 'algorithm': 'sum-product' }", DecoderPrecision.SinglePrecision)]
    [InlineData("'decoder': { 'schedule': 'flooding' }", DecoderPrecision.SaturatingEightBit)]
    [InlineData("'decoder': { 'offset': 0.05 }", DecoderPrecision.SinglePrecision)]
    [InlineData("'decoder': { 'offset': 2 }", DecoderPrecision.SaturatingEightBit)]
    [InlineData("'decoder': { 'algorithm': 'normalized-min-sum' }", DecoderPrecision.EightBit)]
    [InlineData("'decoder': { 'algorithm': 'normalized-min-sum', 'scale': 0.9 }", DecoderPrecision.SaturatingEightBit)]
    [InlineData("'decoder': { 'offset': 3 }", DecoderPrecision.SinglePrecision)]
    [InlineData("'decoder': { 'algorithm': 'normalized-min-sum', 'scale': 0.5 }", DecoderPrecision.SinglePrecision)]
    [InlineData("'modulation': '256-QAM'", DecoderPrecision.EightBit)]
    [InlineData("'modulation': '256-QAM', 'decoder': { 'algorithm': 'normalized-min-sum' }", DecoderPrecision.SinglePrecision)]
    [InlineData("'channel': { 'estimationError': 0.1 }", DecoderPrecision.SinglePrecision)]
    [InlineData("'antennas': { 'transmit': 2, 'receive': 2 }", DecoderPrecision.EightBit)]
    [InlineData("'antennas': { 'receive': 2, 'correlation': 'high' }", DecoderPrecision.EightBit)]
    [InlineData("'antennas': { 'transmit': 4, 'receive': 4, 'correlation': 'medium' }", DecoderPrecision.SinglePrecision)]
    [InlineData("'antennas': { 'transmit': 2, 'receive': 2 }, 'channel': { 'ricianK': 5 }", DecoderPrecision.SinglePrecision)]
    public void AutoChoosesInt8OnlyWhereItIsAccurate(string settings, DecoderPrecision expected) =>
        Assert.Equal(expected, Parse($"{Coded}, 'ebN0Db': 1, {settings}").Points[0].Curve.Link.Decoder.Precision);
}
