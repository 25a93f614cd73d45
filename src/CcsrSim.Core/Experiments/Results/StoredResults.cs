using System.Text.Json;
using CcsrSim.Experiments.Settings;
using CcsrSim.Input;
using CcsrSim.Statistics;

namespace CcsrSim.Experiments.Results;

/// <summary>A run's results as plots need them, fresh or read back from results.json.</summary>
internal sealed record StoredResults(
    string Name,
    bool IsPartial,
    IReadOnlyList<PlotSettings> Plots,
    IReadOnlyList<PointResult> Points
)
{
    private const int MaxMegabytes = 500;

    public static StoredResults Load(string folder)
    {
        string path = File.Exists(folder) ? folder : Path.Combine(folder, ResultsJson.FileName);
        try
        {
            using JsonDocument document = JsonDocument.Parse(TextFile.Read(path, MaxMegabytes));
            JsonElement root = document.RootElement,
                experiment = root.GetProperty("experiment");
            if (root.GetProperty("formatVersion").GetInt32() is not ResultsJson.FormatVersion and int version)
                throw new InvalidInputException(
                    path,
                    $"it has format version {version}, and this program reads {ResultsJson.FormatVersion}; use a newer CcsrSim"
                );
            return new(
                UserText.Printable(experiment.GetProperty("name").GetString()!),
                root.GetProperty("partial").GetBoolean(),
                PlotSettings.Parse(experiment.GetProperty("plots").GetRawText(), path),
                [.. root.GetProperty("points").EnumerateArray().Select(ReadPoint)]
            );
        }
        catch (Exception error)
            when (error
                    is JsonException
                        or KeyNotFoundException
                        or InvalidOperationException
                        or FormatException
                        or ArgumentNullException
            )
        {
            throw new InvalidInputException(
                path,
                "it is damaged, or not a result file of CcsrSim; run its experiment again to rebuild it from the checkpoint"
            );
        }
    }

    private static PointResult ReadPoint(JsonElement row)
    {
        double? Number(string name) => row.TryGetProperty(name, out JsonElement cell) ? cell.GetDouble() : null;
        string? Text(string name) =>
            row.TryGetProperty(name, out JsonElement cell) ? UserText.Printable(cell.GetString()!) : null;
        Dictionary<string, Estimate> metrics = [];
        foreach (string name in PlotSettings.Quantities.Where(name => name != "threshold"))
        {
            if (Number(name) is double value)
                metrics[name] = new(value, Number($"{name}_low") ?? value, Number($"{name}_high") ?? value);
        }
        return new()
        {
            CurveIndex = row.GetProperty("curve_index").GetInt32(),
            Curve = Text("curve") ?? "",
            Protocol = Text("protocol") ?? "",
            Rounds = row.GetProperty("rounds").GetInt32(),
            Method = Text("method") ?? "",
            EbN0Db = row.GetProperty("ebn0_db").GetDouble(),
            EsN0Db = row.GetProperty("esn0_db").GetDouble(),
            Threshold = Number("threshold"),
            StopReason = Text("stop_reason"),
            Metrics = metrics,
            Untrusted = Text("untrusted")?.Split(' ') ?? [],
            EffectiveSamples = Number("effective_samples"),
            Tally = row.TryGetProperty("counts", out JsonElement counts)
                ? Tally.Parse(counts.GetProperty("exact_sums").GetString())
                : null,
            Seconds = Number("seconds") ?? 0,
        };
    }
}
