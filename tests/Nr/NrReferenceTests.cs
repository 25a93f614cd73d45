using System.Text.Json.Nodes;
using CcsrSim.Experiments;
using CcsrSim.Experiments.Results;
using Xunit.Abstractions;

namespace CcsrSim.Tests.Nr;

/// <summary>
/// NR links against an independent model and against published curves. CCSRSIM_ALL_REFERENCES=1 runs every line, with more trials.
/// </summary>
public class NrReferenceTests(ITestOutputHelper output)
{
    private static readonly bool All = Environment.GetEnvironmentVariable("CCSRSIM_ALL_REFERENCES") == "1";
    private static readonly JsonNode[] Model = Read("model"),
        Published = Read("published");

    public static TheoryData<int> ModelLines => [.. Enumerable.Range(0, Model.Length)];

    public static TheoryData<int> PublishedLines =>
        [
            .. Enumerable
                .Range(0, Published.Length)
                .Where(line => All || (ErrorRate(Published[line]) > 0.1 && (int)Published[line]["experiment"]["code"]["sentBits"] < 2000)),
        ];

    [Theory, MemberData(nameof(ModelLines))]
    public void MeetsTheIndependentModel(int line) => Compare(Model[line], (int)Model[line]["trials"] * (All ? 20 : 1) / 4);

    [Theory, MemberData(nameof(PublishedLines))]
    public void MeetsPublishedCurves(int line)
    {
        double rate = ErrorRate(Published[line]);
        Compare(Published[line], (int)((rate > 0.01 && All ? 400 : rate > 0.001 ? 100 : 40) / rate));
    }

    private static JsonNode[] Read(string name) => [.. File.ReadLines(Files.Data($"nr/{name}.jsonl")).Select(line => JsonNode.Parse(line))];

    private static double ErrorRate(JsonNode line) => (double)line["residual_fer"][0];

    private void Compare(JsonNode line, int trials)
    {
        JsonNode experiment = line["experiment"].DeepClone();
        (experiment["decoder"] ??= new JsonObject())["precision"] = "float32";
        experiment["stop"] = new JsonObject { ["trials"] = trials };
        PointResult point = Simulator.Run(Experiment.Parse(experiment.ToJsonString())).Single();
        foreach ((string metric, JsonNode values) in line.AsObject().Where(entry => entry.Value is JsonArray))
        {
            // A rate with no errors in it has no standard error, and may be about one error's worth.
            (double expected, double error) = ((double)values[0], (double)values[1]);
            output.WriteLine($"{metric}: {expected} ± {error} against {point.Metrics[metric]}");
            Agrees(expected, point.Metrics[metric], metric == "residual_fer" && expected == 0 ? 1 / (double)line["trials"] : error);
        }
    }
}
