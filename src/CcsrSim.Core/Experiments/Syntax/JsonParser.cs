using System.Globalization;
using System.Text;
using System.Text.Json;
using CcsrSim.Input;

namespace CcsrSim.Experiments.Syntax;

/// <summary>JSON with comments and trailing commas, to nodes. Duplicate keys are kept, so that they can be reported.</summary>
internal sealed class JsonParser
{
    public const int MaxDepth = 32;
    private readonly byte[] utf8;
    private readonly Func<int, string> originOfLine;
    private int line = 1,
        counted;
    private string origin;

    private JsonParser(string text, Func<int, string> originOfLine)
    {
        utf8 = Encoding.UTF8.GetBytes(text);
        this.originOfLine = originOfLine;
        origin = originOfLine(line);
    }

    public static Node Parse(string text, Func<int, string> originOfLine) => new JsonParser(text, originOfLine).ParseDocument();

    private Node ParseDocument()
    {
        var reader = new Utf8JsonReader(
            utf8,
            new JsonReaderOptions
            {
                CommentHandling = JsonCommentHandling.Skip,
                AllowTrailingCommas = true,
                MaxDepth = MaxDepth + 1,
            }
        );
        try
        {
            reader.Read();
            Node root = ParseValue(ref reader, OriginOf(ref reader));
            reader.Read();
            return root;
        }
        catch (JsonException error)
        {
            string cause = error.Message.Contains("does not contain any JSON")
                ? "there is nothing in it; the shortest experiment is { \"ebN0Db\": 10 }"
                : $"not valid JSON at column {error.BytePositionInLine + 1}: {UserText.Printable(error.Message.Split(" LineNumber:")[0]).Split(". ")[0].TrimEnd('.')}"
                    + "; check the commas, straight double quotes and brackets here and just before";
            throw new InvalidInputException(
                originOfLine((int)(error.LineNumber ?? 0) + 1),
                cause.Length > 400 ? cause[..400] : cause
            );
        }
        catch (InvalidOperationException)
        {
            throw new InvalidInputException(
                OriginOf(ref reader),
                "a string holds half of a \\u surrogate pair; type the character itself"
            );
        }
    }

    private Node ParseValue(ref Utf8JsonReader reader, string at)
    {
        switch (reader.TokenType)
        {
            case JsonTokenType.Number:
                return new(NodeKind.Number, at)
                {
                    Text = Encoding.UTF8.GetString(reader.ValueSpan),
                    Number = double.Parse(reader.ValueSpan, CultureInfo.InvariantCulture) + 0.0, // adding 0 turns -0 into 0
                };
            case JsonTokenType.String:
                return new(NodeKind.Text, at) { Text = reader.GetString()! };
            case JsonTokenType.True or JsonTokenType.False:
                return new(NodeKind.Flag, at) { Text = reader.GetBoolean() ? "true" : "false" };
            case JsonTokenType.Null:
                return new(NodeKind.Null, at) { Text = "null" };
        }
        if (reader.CurrentDepth >= MaxDepth)
            throw new InvalidInputException(
                at,
                $"brackets are nested deeper than the limit of {MaxDepth}; check for a missing closing one"
            );
        var node = new Node(reader.TokenType == JsonTokenType.StartArray ? NodeKind.List : NodeKind.Section, at);
        while (reader.Read() && reader.TokenType is not (JsonTokenType.EndArray or JsonTokenType.EndObject))
        {
            string childOrigin = OriginOf(ref reader),
                key = "";
            if (node.Kind == NodeKind.Section)
            {
                key = reader.GetString()!;
                reader.Read();
            }
            node.Children.Add(ParseValue(ref reader, childOrigin));
            node.Children[^1].Key = key;
        }
        return node;
    }

    private string OriginOf(ref Utf8JsonReader reader)
    {
        int newLines = utf8.AsSpan(counted..(int)reader.TokenStartIndex).Count((byte)'\n');
        counted = (int)reader.TokenStartIndex;
        return origin = newLines == 0 ? origin : originOfLine(line += newLines);
    }
}
