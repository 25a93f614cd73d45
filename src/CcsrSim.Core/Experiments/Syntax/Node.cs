using System.Text.Json.Nodes;

namespace CcsrSim.Experiments.Syntax;

internal enum NodeKind
{
    Number,
    Text,
    Flag,
    List,
    Section,
    Null,

    /// <summary>
    /// A value that has been reported as wrong. It counts as present, so that it is not also reported as missing.
    /// </summary>
    Invalid,
}

/// <summary>A JSON value that remembers where it was written, so that every problem can name its place.</summary>
/// <param name="origin">"file:line", or the command-line option that it came from.</param>
internal sealed class Node(NodeKind kind, string origin)
{
    public NodeKind Kind { get; set; } = kind;

    public string Origin { get; } = origin;

    /// <summary>Its name in the section that holds it.</summary>
    public string Key { get; set; } = "";

    /// <summary>Its way from the top of the file, such as curves[1].channel.taps.</summary>
    public string Path { get; set; } = "";

    /// <summary>A string, or a number or flag as it was written.</summary>
    public string Text { get; set; } = "";

    public double Number { get; init; }

    /// <summary>The items of a list, or the members of a section.</summary>
    public List<Node> Children { get; init; } = [];

    /// <summary>Whether its value has had an effect on some curve.</summary>
    public bool IsUsed { get; set; }

    /// <summary>Whether it is a list or range whose values each make a curve.</summary>
    public bool IsSweep { get; set; }

    public bool HasInvalid => Kind == NodeKind.Invalid || Children.Exists(child => child.HasInvalid);

    /// <summary>A list of numbers, or a number as a list of one.</summary>
    public double[] Numbers => Kind == NodeKind.List ? [.. Children.Select(item => item.Number)] : [Number];

    public string Place => Path.Length > 0 ? $"{Origin}: {Path}" : Origin;

    public Node? this[string key] => Kind == NodeKind.Section ? Children.Find(child => child.Key == key) : null;

    /// <summary>The values within it that are not themselves sections. A sweep counts as one value.</summary>
    public IEnumerable<Node> Leaves => Kind == NodeKind.Section && !IsSweep ? Children.SelectMany(child => child.Leaves) : [this];

    /// <summary>A node in the same place, with other contents.</summary>
    public Node With(List<Node> children) =>
        new(Kind, Origin)
        {
            Key = Key,
            Path = Path,
            Text = Text,
            Number = Number,
            IsSweep = IsSweep,
            Children = children,
        };

    /// <summary>Turns it into a list or section whose only member is what it was.</summary>
    public void Wrap(NodeKind container, string key = "")
    {
        Node member = With([.. Children]);
        (member.Key, Kind, Text) = (key, container, "");
        Children.Clear();
        Children.Add(member);
    }

    public JsonNode? ToJson() =>
        Kind switch
        {
            NodeKind.Number => Number,
            NodeKind.Text => Text,
            NodeKind.Flag => Text == "true",
            NodeKind.List => new JsonArray([.. Children.Select(item => item.ToJson())]),
            NodeKind.Section => new JsonObject(Children.Select(child => KeyValuePair.Create(child.Key, child.ToJson()))),
            _ => null,
        };
}
