using CcsrSim.Coding.Decoding;

namespace CcsrSim.Tests.Link;

public class Int8AccuracyTests
{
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
    [InlineData("'seed': 1", DecoderPrecision.EightBit)]
    [InlineData("'decoder': { 'algorithm': 'sum-product' }", DecoderPrecision.SinglePrecision)]
    [InlineData("'decoder': { 'schedule': 'flooding' }", DecoderPrecision.SaturatingEightBit)]
    [InlineData("'decoder': { 'offset': 0.05 }", DecoderPrecision.SinglePrecision)]
    [InlineData("'decoder': { 'offset': 2 }", DecoderPrecision.SinglePrecision)]
    [InlineData("'decoder': { 'algorithm': 'normalized-min-sum' }", DecoderPrecision.EightBit)]
    [InlineData("'decoder': { 'algorithm': 'normalized-min-sum', 'scale': 0.9 }", DecoderPrecision.SinglePrecision)]
    [InlineData("'modulation': '256-QAM'", DecoderPrecision.EightBit)]
    [InlineData("'modulation': '256-QAM', 'decoder': { 'algorithm': 'normalized-min-sum' }", DecoderPrecision.SinglePrecision)]
    [InlineData("'channel': { 'estimationError': 0.1 }", DecoderPrecision.SinglePrecision)]
    public void AutoChoosesInt8OnlyWhereItIsAccurate(string settings, DecoderPrecision expected) =>
        Assert.Equal(expected, Parse($"{Coded}, 'ebN0Db': 1, {settings}").Points[0].Curve.Link.Decoder.Precision);
}
