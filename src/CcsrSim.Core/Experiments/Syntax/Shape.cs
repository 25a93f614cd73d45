using System.Text.Json.Nodes;
using CcsrSim.Input;

namespace CcsrSim.Experiments.Syntax;

/// <summary>What a setting may look like. One description checks files, and writes the JSON Schema.</summary>
internal abstract class Shape
{
    /// <summary>For messages: "a number from 0 to 1".</summary>
    public abstract string Expected { get; }

    /// <summary>The shape that applies to a value of this kind, or null if the kind is wrong.</summary>
    public abstract Shape? For(NodeKind kind);

    public abstract JsonObject ToSchema();

    /// <summary>Reports all that is wrong with a node, and gives its keys and names their proper letter case.</summary>
    public void Check(Node node, string path, Problems problems)
    {
        node.Path = path;
        if (For(node.Kind) is Shape shape)
            shape.CheckContent(node, problems);
        else
            Refuse(node, problems);
    }

    protected abstract void CheckContent(Node node, Problems problems);

    protected void Refuse(Node node, Problems problems) =>
        problems.Reject(
            node,
            $"expected {Expected}, but found "
                + node.Kind switch
                {
                    NodeKind.List => $"a list of {node.Children.Count}",
                    NodeKind.Section => "an object",
                    NodeKind.Text => $"the text {UserText.Quote(node.Text)}",
                    _ => UserText.Shorten(node.Text),
                }
        );
}

internal sealed class NumberShape(double min, double max, bool whole = false) : Shape
{
    public override string Expected => $"a {(whole ? "whole " : "")}number from {UserText.Number(min)} to {UserText.Number(max)}";

    public override Shape? For(NodeKind kind) => kind == NodeKind.Number ? this : null;

    public override JsonObject ToSchema()
    {
        // Some validators hold numbers as decimals, so a bound beyond those is left out.
        JsonObject schema = new() { ["type"] = whole ? "integer" : "number" };
        foreach (
            (string keyword, double bound) in new[] { ("minimum", min), ("maximum", max) }.Where(limit =>
                Math.Abs(limit.Item2) < 1e28
            )
        )
            schema[keyword] = bound;
        return schema;
    }

    protected override void CheckContent(Node node, Problems problems)
    {
        if (node.Number < min || node.Number > max || (whole && !double.IsInteger(node.Number)))
            Refuse(node, problems);
    }
}

internal sealed class FlagShape : Shape
{
    public override string Expected => "true or false";

    public override Shape? For(NodeKind kind) => kind == NodeKind.Flag ? this : null;

    public override JsonObject ToSchema() => new() { ["type"] = "boolean" };

    protected override void CheckContent(Node node, Problems problems) { }
}

internal sealed class TextShape(int maxLength) : Shape
{
    public override string Expected => $"text of 1 to {maxLength} characters, in double quotes";

    public override Shape? For(NodeKind kind) => kind == NodeKind.Text ? this : null;

    public override JsonObject ToSchema() =>
        new()
        {
            ["type"] = "string",
            ["minLength"] = 1,
            ["maxLength"] = maxLength,
        };

    protected override void CheckContent(Node node, Problems problems)
    {
        if (node.Text.Length == 0 || node.Text.Length > maxLength)
            Refuse(node, problems);
        else if (node.Text.Contains('\uFFFD'))
            problems.Reject(node, "it holds bytes that are not valid UTF-8; save the file as UTF-8");
    }
}

/// <summary>One of a list of names, in any letter case.</summary>
internal sealed class ChoiceShape(IReadOnlyList<string> names, params (string Alias, string Name)[] aliases) : Shape
{
    public override string Expected => $"one of {string.Join(", ", names.Select(UserText.Quote))}";

    private IEnumerable<(string Alias, string Name)> Spellings => names.Select(name => (name, name)).Concat(aliases);

    public override Shape? For(NodeKind kind) => kind == NodeKind.Text ? this : null;

    public override JsonObject ToSchema() =>
        new() { ["enum"] = new JsonArray([.. Spellings.Select(spelling => (JsonNode)spelling.Alias)]) };

    protected override void CheckContent(Node node, Problems problems)
    {
        if (
            Spellings.FirstOrDefault(spelling => spelling.Alias.Equals(node.Text.Trim(), StringComparison.OrdinalIgnoreCase)).Name
            is string name
        )
            node.Text = name;
        else
            problems.Reject(
                node,
                $"unknown value {UserText.Quote(node.Text)}; did you mean \"{UserText.Nearest(node.Text, Spellings.Select(s => s.Alias))}\"? It takes {Expected}"
            );
    }
}

internal sealed class ListShape(Shape item, int minCount, int maxCount) : Shape
{
    public Shape Item => item;

    public override string Expected => $"a list of {minCount} to {maxCount} items";

    public override Shape? For(NodeKind kind) => kind == NodeKind.List ? this : null;

    public override JsonObject ToSchema() =>
        new()
        {
            ["type"] = "array",
            ["items"] = item.ToSchema(),
            ["minItems"] = minCount,
            ["maxItems"] = maxCount,
        };

    protected override void CheckContent(Node node, Problems problems)
    {
        if (node.Children.Count < minCount || node.Children.Count > maxCount)
        {
            Refuse(node, problems);
            return;
        }
        foreach ((int index, Node child) in node.Children.Index())
            item.Check(child, $"{node.Path}[{index}]", problems);
    }
}

/// <summary>A setting with several forms, told apart by their JSON kinds.</summary>
internal sealed class EitherShape(params Shape[] forms) : Shape
{
    public override string Expected => string.Join(", or ", forms.Select(form => form.Expected));

    public override Shape? For(NodeKind kind) => forms.Select(form => form.For(kind)).FirstOrDefault(form => form is not null);

    public override JsonObject ToSchema() => new() { ["anyOf"] = new JsonArray([.. forms.Select(form => form.ToSchema())]) };

    protected override void CheckContent(Node node, Problems problems) =>
        throw new InvalidOperationException("A form is always chosen first.");
}
