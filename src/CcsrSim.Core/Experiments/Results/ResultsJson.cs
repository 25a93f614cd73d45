using System.Runtime.InteropServices;
using System.Text.Encodings.Web;
using System.Text.Json;
using CcsrSim.Simd;
using CcsrSim.Simulation;
using CcsrSim.Statistics;

namespace CcsrSim.Experiments.Results;

/// <summary>How a run went, as opposed to what it found.</summary>
/// <param name="IsPartial">Whether points are missing or unfinished, as after an interruption or in a shard.</param>
internal sealed record RunFacts(
    bool IsPartial,
    DateTimeOffset Started,
    double Seconds,
    long NewTrials,
    int Threads,
    VectorWidth Width
);

/// <summary>
/// Writes results.json: the rows of results.csv with their raw counts, and all that is needed to repeat the run.
/// </summary>
internal static class ResultsJson
{
    public const string FileName = "results.json";
    public const int FormatVersion = 1;

    public static string ProgramVersion => typeof(ResultsJson).Assembly.GetName().Version!.ToString(3);

    public static void Write(Stream stream, Experiment experiment, IEnumerable<PointResult> points, RunFacts run)
    {
        using var json = new Utf8JsonWriter(
            stream,
            new()
            {
                Indented = true,
                NewLine = "\n",
                Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            }
        );
        json.WriteStartObject();
        json.WriteNumber("formatVersion", FormatVersion);
        json.WriteString("programVersion", ProgramVersion);
        json.WriteNumber("simulationVersion", Scenario.SimulationVersion);
        json.WriteBoolean("partial", run.IsPartial);
        json.WritePropertyName("experiment");
        experiment.Resolved.WriteTo(json);

        json.WriteStartObject("machine");
        json.WriteString("os", RuntimeInformation.OSDescription);
        json.WriteString("architecture", RuntimeInformation.ProcessArchitecture.ToString());
        json.WriteString("runtime", RuntimeInformation.FrameworkDescription);
        json.WriteNumber("processors", Environment.ProcessorCount);
        json.WriteNumber("threads", run.Threads);
        json.WriteNumber("vectorBits", (int)run.Width);
        json.WriteEndObject();

        json.WriteStartObject("timings");
        json.WriteString("started", run.Started);
        json.WriteNumber("seconds", run.Seconds);
        json.WriteNumber("newTrials", run.NewTrials);
        json.WriteEndObject();

        json.WriteStartArray("points");
        foreach (PointResult point in points)
        {
            WritePoint(json, point);
            json.Flush();
        }
        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void WritePoint(Utf8JsonWriter json, PointResult point)
    {
        json.WriteStartObject();
        json.WriteNumber("curve_index", point.CurveIndex);
        foreach ((string name, Func<PointResult, object?> cell) in ResultColumns.All)
        {
            switch (cell(point))
            {
                case string text:
                    json.WriteString(name, text);
                    break;
                case long count:
                    json.WriteNumber(name, count);
                    break;
                case double number:
                    json.WriteNumber(name, number);
                    break;
            }
        }
        if (point.Tally is Tally tally)
        {
            json.WriteNumber("seconds", point.Seconds);
            json.WriteStartObject("counts");
            foreach (Quantity quantity in Enum.GetValues<Quantity>())
                json.WriteNumber(JsonNamingPolicy.SnakeCaseLower.ConvertName(quantity.ToString()), tally[quantity]);
            json.WriteString("exact_sums", tally.ToString());
            json.WriteEndObject();
        }
        json.WriteEndObject();
    }
}
