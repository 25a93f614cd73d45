namespace CcsrSim.Experiments.Syntax;

/// <summary>Finds what a key or a name was meant to be. It would rather give no hint than one to another meaning.</summary>
internal static class Spelling
{
    private const int LongestName = 200;

    /// <summary>
    /// The one meaning of a word, whatever its case, its punctuation and the place of its digits (QAM16); or else null.
    /// </summary>
    public static T? Meant<T>(string typed, IEnumerable<(string Spelling, T Meaning)> known)
        where T : class
    {
        foreach ((string spelling, T meaning) in known)
        {
            if (spelling.Equals(typed.Trim(), StringComparison.OrdinalIgnoreCase))
                return meaning;
        }
        return Alike(typed, known) is [T only] ? only : null;
    }

    /// <summary>Every meaning that has the word's letters and digits.</summary>
    public static List<T> Alike<T>(string typed, IEnumerable<(string Spelling, T Meaning)> known)
    {
        if (typed.Length > LongestName)
            return [];
        (string, string) parts = Parts(typed);
        return [.. known.Where(word => Parts(word.Spelling) == parts).Select(word => word.Meaning).Distinct()];
    }

    /// <summary>
    /// The nearest meanings that a slip of the fingers, or a word cut short, would explain. Other digits are another meaning,
    /// and so is another letter in a word of three.
    /// </summary>
    public static List<T> Mistyped<T>(string typed, IEnumerable<(string Spelling, T Meaning)> known)
    {
        if (typed.Length > LongestName)
            return [];
        (string letters, string digits) = Parts(typed);
        int allowed = Math.Min(letters.Length / 4, 2);
        var near =
            from word in known
            let parts = Parts(word.Spelling)
            where parts.Digits == digits
            let isStart = letters.Length >= 3 && parts.Letters.StartsWith(letters, StringComparison.Ordinal)
            let distance = Math.Min(Distance(letters, parts.Letters), isStart ? allowed + 1 : int.MaxValue)
            where isStart || distance <= allowed
            group word.Meaning by distance;
        return [.. near.MinBy(group => group.Key)?.Distinct() ?? []];
    }

    private static (string Letters, string Digits) Parts(string word) =>
        (string.Concat(word.Where(char.IsLetter)).ToLowerInvariant(), string.Concat(word.Where(char.IsDigit)));

    /// <summary>The edits between two words, where a swap of neighbours is one.</summary>
    private static int Distance(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                edits[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1),
                            Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }
        return edits[a.Length, b.Length];
    }
}
