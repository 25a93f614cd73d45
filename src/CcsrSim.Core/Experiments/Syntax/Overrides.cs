using System.Globalization;
using CcsrSim.Input;

namespace CcsrSim.Experiments.Syntax;

/// <summary>Applies <c>--set PATH=VALUE</c> to a checked experiment, as if the file had said so.</summary>
internal static class Overrides
{
    public static Node Apply(Node root, SectionShape shape, string assignment, Problems problems)
    {
        string origin = $"--set {UserText.Shorten(assignment)}";
        string[] sides = assignment.Split('=', 2, StringSplitOptions.TrimEntries);
        string[] path = sides[0].Replace("]", "").Split('.', '[');
        if (sides.Length < 2 || path.Contains("") || path.Length > JsonParser.MaxDepth)
        {
            problems.Error($"{origin}: expected PATH=VALUE, such as stop.errors=1000 or curves[0].rounds=2");
            return root;
        }
        Node value = ParseValue(sides[1], origin);
        if (path.Length < 2 || shape.Find(path[0]) is not { Shape: ListShape { Item: SectionShape itemShape } } list)
            return LayOver(root, shape, path, value, problems);

        List<Node> items = root[list.Key] is { Kind: NodeKind.List } given ? given.Children : [];
        if (path.Length < 3)
            problems.Error($"{origin}: name an entry and its setting, as in {list.Key}[0].{itemShape.Settings[0].Key}");
        else if (!int.TryParse(path[1], NumberStyles.None, CultureInfo.InvariantCulture, out int index) || index >= items.Count)
            problems.Error(
                $"{origin}: the file has {items.Count} {list.Key}, counted from 0, "
                    + $"so there is no {list.Key}[{UserText.Shorten(path[1])}]"
            );
        else if (items[index].Kind == NodeKind.Section)
            items[index] = LayOver(items[index], itemShape, path[2..], value, problems);
        return root;
    }

    private static Node LayOver(Node section, SectionShape shape, string[] path, Node value, Problems problems)
    {
        foreach (string key in path.Reverse())
        {
            value.Key = key;
            value = new Node(NodeKind.Section, value.Origin) { Children = [value] };
        }
        shape.Check(value, section.Path, problems);
        return new(NodeKind.Section, section.Origin) { Path = section.Path, Children = shape.Merge(section, value).Children };
    }

    /// <summary>JSON, or else plain text, so that names need no quotes in a shell.</summary>
    private static Node ParseValue(string text, string origin)
    {
        try
        {
            return JsonParser.Parse(text, _ => origin);
        }
        catch (InvalidInputException) when (text is not ['{' or '[', ..])
        {
            return new(NodeKind.Text, origin) { Text = text };
        }
    }
}
