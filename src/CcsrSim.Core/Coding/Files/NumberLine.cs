using System.Globalization;
using CcsrSim.Input;

namespace CcsrSim.Coding.Files;

/// <summary>A line of whole numbers in a matrix file, which knows its place for error messages.</summary>
internal sealed record NumberLine(string File, int Number, int[] Values)
{
    private static readonly char[] Separators = [' ', '\t', ',', ';', '\u00A0', '\f', '\v'];

    /// <summary>Skips blank lines, and comments that start with #, % or //.</summary>
    public static List<NumberLine> Split(string file, string text)
    {
        List<NumberLine> lines = [];
        int number = 0;
        foreach (Range range in text.AsSpan().Split('\n'))
        {
            number++;
            ReadOnlySpan<char> line = text.AsSpan(range);
            line = line.IndexOfAny('#', '%') is >= 0 and int comment ? line[..comment] : line;
            line = line.IndexOf("//") is >= 0 and int slashes ? line[..slashes] : line;
            List<int> values = [];
            foreach (Range word in line.SplitAny(Separators))
            {
                if (int.TryParse(line[word], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int value))
                    values.Add(value);
                else if (!line[word].IsEmpty)
                    throw new InvalidInputException(
                        $"{file}:{number}",
                        $"{UserText.Quote(line[word].ToString())} is not a whole number in range; correct it, or start a comment with #"
                    );
            }
            if (values.Count > 0)
                lines.Add(new(file, number, [.. values]));
        }
        return lines;
    }

    public InvalidInputException Error(string cause) => new($"{File}:{Number}", cause);

    public void ExpectCount(int count, string what)
    {
        if (Values.Length != count)
            throw Error($"expected {count} {what}, but found {Values.Length}");
    }

    public void ExpectRange(int min, int max, string what)
    {
        foreach (int value in Values)
        {
            if (value < min || value > max)
                throw Error($"{what} {value} is out of range; it must be from {min} to {max}");
        }
    }
}
