using System.Globalization;

namespace CcsrSim.Input;

/// <summary>Makes the user's own words safe to show, and finds what a mistyped name was meant to be.</summary>
internal static class UserText
{
    private const int QuotedLength = 60;

    /// <summary>Replaces control characters, which could drive a terminal or break a file format, with spaces.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => IsUnprintable(c) ? ' ' : c));

    public static string Shorten(string text) => Printable(text.Length > QuotedLength ? text[..QuotedLength] + "..." : text);

    public static string Quote(string text) => $"\"{Shorten(text)}\"";

    public static string Number(double value) => value.ToString("G10", CultureInfo.InvariantCulture).Replace('E', 'e');

    public static string Counted(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    /// <summary>The first name that occurs more than once, in any letter case; null if all differ.</summary>
    public static string? FirstRepeated(IEnumerable<string> names) =>
        names.CountBy(name => name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(count => count.Value > 1).Key;

    public static string Nearest(string typed, IEnumerable<string> names) => names.MinBy(name => Distance(typed, name))!;

    /// <summary>The edit distance, ignoring case, less a bonus when one word contains the other.</summary>
    public static int Distance(string typed, string name)
    {
        string a = Shorten(typed).ToLowerInvariant(),
            b = name.ToLowerInvariant();
        int[] previous = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 0; i < a.Length; i++)
        {
            int[] current = new int[b.Length + 1];
            current[0] = i + 1;
            for (int j = 0; j < b.Length; j++)
                current[j + 1] = Math.Min(previous[j] + (a[i] == b[j] ? 0 : 1), Math.Min(previous[j + 1], current[j]) + 1);
            previous = current;
        }
        bool contained = Math.Min(a.Length, b.Length) > 2 && (a.Contains(b) || b.Contains(a));
        return contained ? Math.Min(previous[^1], 2) : previous[^1];
    }

    private static bool IsUnprintable(char c) =>
        char.IsControl(c) || c is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069') or >= '\uFFFE';
}
