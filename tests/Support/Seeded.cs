using CsCheck;

namespace CcsrSim.Tests.Support;

internal static class Seeded
{
    /// <summary>
    /// Checks a property on generated cases. CsCheck's own sampling seeds the first case only, so this drives its generator.
    /// </summary>
    public static void ForAll<T>(Gen<T> cases, int count, Action<T> property)
    {
        var random = new PCG(1, 2026);
        for (int i = 0; i < count; i++)
            property(cases.Generate(random, null, out _));
    }

    public static void ForAllSeeds(int count, Action<Random> property) =>
        ForAll(Gen.Int, count, seed => property(new Random(seed)));

    /// <summary>Damages text as slips and bad disks do, and with the tokens that tend to break a parser.</summary>
    public static string Mutate(string text, Random random, params string[] tokens)
    {
        for (int edits = random.Next(1, 4); edits > 0 && text.Length > 0; edits--)
        {
            int at = random.Next(text.Length),
                length = Math.Min(random.Next(1, 12), text.Length - at);
            int digit = text.IndexOfAny([.. "0123456789"], at);
            text = random.Next(8) switch
            {
                0 => text.Remove(at, length),
                1 => text.Insert(random.Next(text.Length), text.Substring(at, length)),
                2 => text.Remove(at, 1).Insert(at, ((char)random.Next(256)).ToString()),
                3 => text.Insert(at, tokens[random.Next(tokens.Length)]),
                4 when random.Next(4) == 0 => text[..at],
                5 when digit >= 0 => text.Remove(digit, 1).Insert(digit, tokens[random.Next(tokens.Length)]),
                _ when digit >= 0 => text.Remove(digit, 1).Insert(digit, $"{random.Next(10)}"),
                _ => text,
            };
        }
        return text;
    }
}
