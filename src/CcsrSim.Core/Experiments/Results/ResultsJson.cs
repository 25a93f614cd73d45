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

    public static void Write(
        Stream stream,
        Experiment experiment,
        IReadOnlyList<PointResult> points,
        RunFacts run,
        IReadOnlyList<TargetResult>? targets = null
    )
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

        List<Column<PointResult>> columns = ResultColumns.For(points);
        json.WriteStartArray("points");
        foreach (PointResult point in points)
        {
            WritePoint(json, point, columns);
            json.Flush();
        }
        json.WriteEndArray();
        if (targets is { Count: > 0 })
            WriteTargets(json, targets);
        json.WriteEndObject();
    }

    private static void WriteTargets(Utf8JsonWriter json, IReadOnlyList<TargetResult> targets)
    {
        List<Column<TargetResult>> columns = ResultTables.TargetColumns(targets);
        json.WriteStartArray("targets");
        foreach (TargetResult target in targets)
        {
            json.WriteStartObject();
            json.WriteNumber("curve_index", target.CurveIndex);
            WriteCells(json, target, columns);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    private static void WritePoint(Utf8JsonWriter json, PointResult point, List<Column<PointResult>> columns)
    {
        json.WriteStartObject();
        json.WriteNumber("curve_index", point.CurveIndex);
        WriteCells(json, point, columns);
        if (point.Swept.Count > 0)
        {
            json.WriteStartObject("swept");
            WriteCells(json, point, point.Swept.Select(value => new Column<PointResult>(value.Path, _ => value.Cell)));
            json.WriteEndObject();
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

    private static void WriteCells<TRow>(Utf8JsonWriter json, TRow row, IEnumerable<Column<TRow>> columns)
    {
        foreach ((string name, Func<TRow, object?> cell) in columns)
        {
            switch (cell(row))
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
    }
}
