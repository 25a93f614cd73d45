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

    public string Place => Path.Length > 0 ? $"{Origin}: {Path}" : Origin;

    public Node? this[string key] => Kind == NodeKind.Section ? Children.Find(child => child.Key == key) : null;

    /// <summary>The values within it that are not themselves sections.</summary>
    public IEnumerable<Node> Leaves => Kind == NodeKind.Section ? Children.SelectMany(child => child.Leaves) : [this];
}
