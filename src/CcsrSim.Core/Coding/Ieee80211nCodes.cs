using CcsrSim.Coding.Files;

namespace CcsrSim.Coding;

/// <summary>The twelve codes of IEEE 802.11n, from their embedded prototype matrices.</summary>
internal static class Ieee80211nCodes
{
    private const int BlockColumns = 24;
    private static readonly int[] Lengths = [648, 1296, 1944];
    private static readonly string[] Rates = ["1/2", "2/3", "3/4", "5/6"];

    public static IReadOnlyList<string> Names { get; } =
    [.. Lengths.SelectMany(n => Rates.Select(rate => $"802.11n-{n}-{rate}"))];

    public static ParityCheckMatrix Matrix(string name)
    {
        string[] parts = name.Split('-', '/');
        int length = Lengths.First(n => $"{n}" == parts[1]);
        using var text = new StreamReader(
            typeof(Ieee80211nCodes).Assembly.GetManifestResourceStream($"n{length}_r{parts[2]}_{parts[3]}")!
        );
        return ParityCheckMatrix.FromPrototype(
            [.. new NumberReader(name, text.ReadToEnd()).Lines.Select(line => line.Values)],
            length / BlockColumns
        );
    }
}
