using System.Text.Json.Nodes;
using CcsrSim.Experiments.Settings;
using CcsrSim.Protocols;
using Json.Schema;

namespace CcsrSim.Tests.Experiments;

/// <summary>After a change to the settings, run these once with CCSRSIM_UPDATE=1 to write the files again.</summary>
public class GeneratedFileTests
{
    private static readonly ExperimentShape Shape = new(Protocol.BuiltIn);

    [Fact]
    public void TheShippedSchemaIsThePrograms() =>
        AssertHolds(Path.Combine(Files.Root, "configs", "experiment.schema.json"), Shape.Schema());

    [Fact]
    public void TheManualsTableIsThePrograms()
    {
        const string Start = "<!-- settings: written by GeneratedFileTests -->\n",
            End = "<!-- end of settings -->";
        string path = Path.Combine(Files.Root, "docs", "experiments.md"),
            manual = File.ReadAllText(path);
        AssertHolds(path, manual.Split(Start)[0] + Start + Shape.Table() + End + manual.Split(End)[1]);
    }

    [Theory]
    [InlineData("'curves': [{ 'channel': { 'taps': 0 } }]", false)]
    [InlineData("'channel': { 'taps': [1, 0] }", false)]
    [InlineData("'channel': [{ 'taps': [1, 2] }, { 'taps': { 'from': 3, 'to': 5 } }]", true)]
    public void TheSchemaChecksSweepsToo(string settings, bool valid) =>
        Assert.Equal(valid, JsonSchema.FromText(Shape.Schema()).Evaluate(JsonNode.Parse(Document(settings))).IsValid);

    private static void AssertHolds(string path, string text)
    {
        if (Environment.GetEnvironmentVariable("CCSRSIM_UPDATE") == "1")
            File.WriteAllText(path, text);
        Assert.Equal(text, File.ReadAllText(path));
    }
}
