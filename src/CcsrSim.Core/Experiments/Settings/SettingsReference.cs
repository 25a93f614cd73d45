using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using CcsrSim.Experiments.Syntax;

namespace CcsrSim.Experiments.Settings;

/// <summary>Describes the declared settings to editors and to readers.</summary>
internal static class SettingsReference
{
    private static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>The JSON Schema. A curve refers to the top level for the settings that they share.</summary>
    public static string Schema(this ExperimentShape shape)
    {
        JsonObject schema = shape.Root.ToSchema("#");
        schema.Insert(0, "title", "CcsrSim experiment");
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        JsonNode curve = schema["properties"]![shape.Curves.Key]!["items"]!["properties"]!;
        foreach (Setting setting in shape.Shared.Settings)
            curve[setting.Key] = SweepShape.Reference($"#/properties/{setting.Key}");
        var range = new RangeShape(new NumberShape(double.MinValue, double.MaxValue), SweepShape.MaxValues);
        schema["definitions"] = new JsonObject { ["range"] = range.ToSchema("#/definitions/range") };
        return schema.ToJsonString(Readable) + "\n";
    }

    /// <summary>The manual's table of all settings, in Markdown.</summary>
    public static string Table(this ExperimentShape shape) =>
        "| Key | Default | Values | Meaning |\n|---|---|---|---|\n"
        + string.Concat(
            from row in Rows(shape.Root, "", shape)
            where row.Setting.Shape is not SectionShape
            let absent = row.Setting.DefaultJson is JsonNode json ? $"`{json.ToJsonString().Trim('"')}` " : ""
            select $"| `{row.Path}` | {absent}| {row.Setting.Shape.Brief} | {row.Setting.Description} |\n"
        );

    private static IEnumerable<(string Path, Setting Setting)> Rows(SectionShape section, string prefix, ExperimentShape shape) =>
        section
            .Descendants.Where(row => section != shape.Curve || row.Setting == ExperimentShape.Label)
            .SelectMany(row =>
                (
                    row.Setting.Shape is ListShape { Item: SectionShape item } ? Rows(item, $"{prefix}{row.Path}[].", shape) : []
                ).Prepend((prefix + row.Path, row.Setting))
            );
}
