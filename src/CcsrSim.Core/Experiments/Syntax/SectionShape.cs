using System.Text.Json.Nodes;
using CcsrSim.Input;

namespace CcsrSim.Experiments.Syntax;

/// <param name="Default">As JSON text; null if the setting is optional or its default depends on others.</param>
/// <param name="Form">Settings of one section with different forms exclude each other, as "trials" and "errors" do.</param>
internal sealed record Setting(string Key, Shape Shape, string Description, string? Default = null, string? Form = null)
{
    public bool Excludes(Setting other) => Form is not null && other.Form is not null && Form != other.Form;
}

/// <summary>A JSON object with known keys.</summary>
internal sealed class SectionShape(params Setting[] settings) : Shape
{
    public IReadOnlyList<Setting> Settings => settings;

    public override string Expected =>
        $"an object with {string.Join(", ", settings.Take(7).Select(setting => setting.Key))}{(settings.Length > 7 ? ", ..." : "")}";

    public Setting? Find(string key) =>
        Array.Find(settings, setting => setting.Key.Equals(key.Trim(), StringComparison.OrdinalIgnoreCase));

    public override Shape? For(NodeKind kind) => kind == NodeKind.Section ? this : null;

    public override JsonObject ToSchema()
    {
        var properties = new JsonObject();
        foreach (Setting setting in settings)
        {
            JsonObject schema = setting.Shape.ToSchema();
            schema.Insert(0, "description", setting.Description);
            if (setting.Default is not null)
                schema["default"] = JsonNode.Parse(setting.Default);
            properties[setting.Key] = schema;
        }
        return new()
        {
            ["type"] = "object",
            ["additionalProperties"] = false,
            ["properties"] = properties,
        };
    }

    /// <summary>
    /// Lays one checked section over another. Sections within them merge key by key; any other value replaces the one beneath,
    /// and so does a different form of the same thing.
    /// </summary>
    public Node Merge(Node beneath, Node above)
    {
        var merged = new Node(NodeKind.Section, above.Origin) { Key = above.Key, Path = above.Path };
        merged.Children.AddRange(
            beneath.Children.Where(old =>
                above[old.Key] is null && !above.Children.Any(child => Find(child.Key)!.Excludes(Find(old.Key)!))
            )
        );
        foreach (Node child in above.Children)
        {
            merged.Children.Add(
                child.Kind == NodeKind.Section && beneath[child.Key] is { Kind: NodeKind.Section } old
                    ? ((SectionShape)Find(child.Key)!.Shape.For(NodeKind.Section)!).Merge(old, child)
                    : child
            );
        }
        return merged;
    }

    protected override void CheckContent(Node node, Problems problems)
    {
        List<Node> given = [.. node.Children];
        node.Children.Clear();
        foreach (Node child in given)
        {
            Setting? setting = Find(child.Key);
            child.Key = setting?.Key ?? UserText.Shorten(child.Key);
            child.Path = node.Path.Length > 0 ? $"{node.Path}.{child.Key}" : child.Key;
            if (setting is null)
            {
                problems.Error(child, () => $"unknown key; did you mean \"{NearestKey(child.Key)}\"?");
            }
            else if (node[child.Key] is Node first)
            {
                problems.Error(child, $"duplicate key; it is also set at {first.Origin}. Remove one of the two");
            }
            else if (node.Children.Find(other => setting.Excludes(Find(other.Key)!)) is Node rival)
            {
                problems.Error(child, $"cannot be combined with \"{rival.Key}\"; remove one of the two");
            }
            else
            {
                setting.Shape.Check(child, child.Path, problems);
                node.Children.Add(child);
            }
        }
    }

    /// <summary>
    /// The nearest key of this section, or one level down, where a key that was put at the wrong level belongs.
    /// </summary>
    private string NearestKey(string typed) =>
        settings
            .Select(setting => (setting.Key, Path: setting.Key))
            .Concat(
                from setting in settings
                from inner in (setting.Shape as SectionShape)?.Settings ?? []
                select (inner.Key, Path: $"{setting.Key}.{inner.Key}")
            )
            .MinBy(candidate => UserText.Distance(typed, candidate.Key))
            .Path;
}
