using CcsrSim.Experiments;
using CcsrSim.Experiments.Settings;
using CcsrSim.Experiments.Syntax;
using CcsrSim.Input;
using CcsrSim.Protocols;

namespace CcsrSim.Tests.Experiments;

public class SpellingTests
{
    [Theory]
    [InlineData("'modulation': 'QAM16'", "'modulation': '16-QAM'"), InlineData("'modulation': '64qam'", "'modulation': '64-QAM'")]
    [InlineData("'channel': 'AWGN'", "'channel': { 'model': 'awgn' }")]
    [InlineData("'channel': 'tdl_c'", "'channel': { 'profile': 'TDL-C' }")]
    [InlineData("'stop': { 'metric': 'BLER', 'max_trials': 5 }", "'stop': { 'metric': 'fer', 'maxTrials': 5 }")]
    [InlineData("'plots': { 'y': 'bler' }", "'plots': [{ 'y': 'fer' }]")]
    [InlineData("'curves': { 'rounds': 2 }", "'curves': [{ 'rounds': 2 }]")]
    [InlineData(
        "'channel': { 'profile': { 'delays': 0, 'powersDb': 0 } }",
        "'channel': { 'profile': { 'delays': [0], 'powersDb': [0] } }"
    )]
    public void ASpellingWithOneMeaningIsAccepted(string typed, string proper) =>
        Assert.Equal(
            Parse($"'ebN0Db': 1, {proper}").Resolved.ToJsonString(),
            Parse($"'Eb/N0 (dB)': 1, {typed}").Resolved.ToJsonString()
        );

    [Theory]
    [InlineData("'snr': 3", "did you mean \"ebN0Db\" or \"esN0Db\"?")]
    [InlineData("'channel': { 'model': 'TDL-C' }", "\"TDL-C\" is a value of \"profile\"")]
    [InlineData("'code': 'my.alist'", "code.file: my.alist: no such file")]
    [InlineData("'code': '802.11n-648-1/3'", "\"802.11n-648-1/3\"; it takes one of")]
    [InlineData("'modulation': '8-QAM'", "\"8-QAM\"; it takes one of")]
    [InlineData("'stop': { 'metric': 'ser' }", "\"ser\"; it takes one of")]
    [InlineData("'temperature': 3", "unknown key; the keys here are")]
    [InlineData("'maxIterations': 3", "did you mean \"decoder.iterations\"?")]
    [InlineData("'channel': { 'ricianKDb': 3 }", "not in dB")]
    public void AHintIsByMeaningOrAbsent(string settings, string message) =>
        Assert.Contains(
            message,
            Assert.Single(Assert.Throws<InvalidInputException>(() => Parse($"'ebN0Db': 1, {settings}")).Problems)
        );

    [Theory]
    [InlineData("'channel': { 'profile': 'TDL-A', 'delaySpreadNs': [300, 3e-7] }", "channel.delaySpreadNs[1]")]
    [InlineData("'channel': { 'profile': { 'delaysNs': [0, 2e-7], 'powersDb': [0, -3] } }", "channel.profile.delaysNs")]
    [InlineData("'channel': { 'profile': { 'delays': [0, 2], 'powersDb': [0.7, 0.3] } }", "channel.profile.powersDb")]
    [InlineData("'stop': { 'relativeError': 5 }", "stop.relativeError")]
    public void AValueInTheWrongUnitGetsAWarning(string settings, string path) =>
        Assert.StartsWith($"experiment:1: {path}: ", Assert.Single(Parse($"'ebN0Db': 1, {settings}").Warnings));

    [Fact]
    public void NoTwoKeysOfASectionShareASpelling()
    {
        SectionShape root = new ExperimentShape(Protocol.BuiltIn).Root;
        Assert.All(root.Descendants.Select(inner => inner.Setting.Keys).OfType<SectionShape>().Append(root), section =>
            Assert.All(section.Settings, setting =>
                Assert.All(setting.Aliases.Append(setting.Key), key => Assert.Same(setting, section.Find($"_{key}")))
            )
        );
    }

    [Fact]
    public void AnOverrideCannotTakeAListOfCurvesForOne() =>
        Assert.Contains(
            "name an entry",
            Assert
                .Throws<InvalidInputException>(() => Experiment.Parse(Document("'ebN0Db': 1"), "e", ["curves.rounds=2"], []))
                .Message
        );
}
