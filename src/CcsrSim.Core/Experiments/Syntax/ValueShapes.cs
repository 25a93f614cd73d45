using System.Text.Json.Nodes;
using CcsrSim.Input;

namespace CcsrSim.Experiments.Syntax;

internal sealed class NumberShape(double min, double max, bool whole = false) : Shape
{
    /// <summary>Some validators hold numbers as decimals, so the schema leaves out a bound beyond those.</summary>
    private const double Unbounded = 1e28;

    public override string Expected => $"a {(whole ? "whole " : "")}number from {UserText.Number(min)} to {UserText.Number(max)}";

    public override string Brief =>
        max < Unbounded ? $"{UserText.Number(min)} to {UserText.Number(max)}"
        : min > -Unbounded ? $"{UserText.Number(min)} or more"
        : "a number";

    public static NumberShape Whole(double min, double max) => new(min, max, whole: true);

    public override Shape? For(NodeKind kind) => kind == NodeKind.Number ? this : null;

    public override JsonObject ToSchema(string pointer)
    {
        JsonObject schema = new() { ["type"] = whole ? "integer" : "number" };
        if (min > -Unbounded)
            schema["minimum"] = min;
        if (max < Unbounded)
            schema["maximum"] = max;
        return schema;
    }

    protected override void CheckContent(Node node, Problems problems)
    {
        if (node.Number < min || node.Number > max || !double.IsFinite(node.Number) || (whole && !double.IsInteger(node.Number)))
            Refuse(node, problems);
    }
}

internal sealed class FlagShape : Shape
{
    public override string Expected => "true or false";

    public override string Brief => "`true`, `false`";

    public override Shape? For(NodeKind kind) => kind == NodeKind.Flag ? this : null;

    public override JsonObject ToSchema(string pointer) => new() { ["type"] = "boolean" };
}

internal class TextShape(int maxLength) : Shape
{
    public override string Expected => $"text of 1 to {maxLength} characters, in double quotes";

    public override string Brief => "text";

    public override Shape? For(NodeKind kind) => kind == NodeKind.Text ? this : null;

    public override JsonObject ToSchema(string pointer) =>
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

internal sealed class PathShape() : TextShape(4096)
{
    public override string Brief => "a path";

    /// <summary>An extension or a leading folder tells a path from a mistyped name, which may hold a slash too.</summary>
    public override bool Knows(string text) =>
        Path.GetExtension(text) is ['.', char first, ..] && char.IsAsciiLetter(first) || text is ['.' or '/', ..];
}

/// <summary>One of a list of names, in any <see cref="Spelling"/>.</summary>
internal sealed class ChoiceShape(IReadOnlyList<string> names, params (string Alias, string Name)[] aliases) : Shape
{
    private readonly (string Spelling, string Name)[] spellings = [.. names.Select(name => (name, name)), .. aliases];

    public override string Expected => $"one of {string.Join(", ", names.Select(UserText.Quote))}";

    public override string Brief => string.Join(", ", names.Select(name => $"`{name}`"));

    public override Shape? For(NodeKind kind) => kind == NodeKind.Text ? this : null;

    public override bool Knows(string text) => Spelling.Meant(text, spellings) is not null;

    public override JsonObject ToSchema(string pointer) =>
        new() { ["enum"] = new JsonArray([.. spellings.Select(spelling => (JsonNode)spelling.Spelling)]) };

    protected override void CheckContent(Node node, Problems problems)
    {
        if (Spelling.Meant(node.Text, spellings) is string name)
        {
            node.Text = name;
            return;
        }
        string hint = Spelling.Mistyped(node.Text, spellings) is [string near] ? $"did you mean \"{near}\"? It" : "it";
        problems.Reject(node, $"unknown value {UserText.Quote(node.Text)}; {hint} takes {Expected}");
    }
}
