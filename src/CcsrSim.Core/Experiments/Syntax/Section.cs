using System.Text.Json.Nodes;

namespace CcsrSim.Experiments.Syntax;

/// <summary>
/// Reads the settings of a checked section. It marks what it reads as used, so that a setting without effect can be reported,
/// and it writes down every value, defaults included.
/// </summary>
internal sealed class Section(Node node, SectionShape shape, Problems problems, JsonObject resolved)
{
    public Problems Problems => problems;

    public JsonObject Resolved => resolved;

    /// <summary>Whether some value in it has been rejected, so that checks between settings would mislead.</summary>
    public bool HasInvalid =>
        node.Leaves.Any(leaf => leaf.Kind == NodeKind.Invalid || leaf.Children.Any(item => item.Kind == NodeKind.Invalid));

    public NodeKind? KindOf(string key) => node[key]?.Kind;

    public bool Has(string key) => node[key] is not null;

    /// <summary>The node to blame for a setting: itself if it was given, else this section.</summary>
    public Node At(string key) =>
        node[key] ?? new(NodeKind.Null, node.Origin) { Path = node.Path.Length > 0 ? $"{node.Path}.{key}" : key };

    public void Error(string key, string cause) => problems.Error(At(key), cause);

    public Section Inner(string key) =>
        new(
            node[key] is { Kind: NodeKind.Section } given ? given : At(key),
            (SectionShape)shape.Find(key)!.Shape.For(NodeKind.Section)!,
            problems,
            (resolved[key] ??= new JsonObject()).AsObject()
        );

    public double Number(string key) => OptionalNumber(key)!.Value;

    public double? OptionalNumber(string key, double? fallback = null) =>
        (Read(key)?.Number ?? fallback) is double value ? Note(key, value, value) : null;

    public string Text(string key) => OptionalText(key)!;

    public string? OptionalText(string key) => Read(key)?.Text is string text ? Note(key, text, text) : null;

    public bool Flag(string key) => Read(key)!.Text == "true" ? Note(key, true, true) : Note(key, false, false);

    /// <summary>A list, or a single number as a list of one; empty if it is missing or invalid.</summary>
    public double[] Numbers(string key)
    {
        Node? given = Read(key);
        if (given is not { Kind: NodeKind.List })
            return given is null ? [] : [Note(key, given.Number, given.Number)];
        double[] values = given.Children.Any(item => item.Kind == NodeKind.Invalid)
            ? []
            : [.. given.Children.Select(item => item.Number)];
        return Note(key, values, new JsonArray([.. values.Select(value => (JsonNode)value)]));
    }

    private Node? Read(string key)
    {
        Node? given = node[key];
        given?.IsUsed = true;
        return given is { Kind: not NodeKind.Invalid } ? given
            : shape.Find(key)!.Default is string json ? JsonParser.Parse(json, _ => "default")
            : null;
    }

    private T Note<T>(string key, T value, JsonNode written)
    {
        resolved[key] = written;
        return value;
    }
}
