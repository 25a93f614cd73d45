using static CcsrSim.Statistics.Quantity;

namespace CcsrSim.Statistics;

/// <summary>
/// Sums over trials of the counts, their squares and the products that the intervals need. The sums are exact, so tallies
/// add up to the same bits however the trials were divided among lanes, threads, runs and machines.
/// </summary>
/// <param name="roundSums">
/// See <see cref="RoundSums"/>. Empty unless every trial has them: most scenarios need none, and release 1.0.0 stored none.
/// </param>
internal sealed class Tally(ExactSum[] sums, ExactSum[] roundSums)
{
    /// <summary>The products that are summed, in the order of the stored format. One sum for each round follows them.</summary>
    public static readonly (Quantity A, Quantity B)[] Products =
    [
        .. Enum.GetValues<Quantity>().Select(quantity => (quantity, Trials)),
        .. Enum.GetValues<Quantity>()
            .Where(quantity => quantity is > Trials and < Decodings)
            .Select(quantity => (quantity, quantity)),
        (FailedAttempts, Attempts),
        (BitErrors, Attempts),
        (Delivered, SymbolsSent),
        (ResentSymbols, FullSymbols),
    ];

    private const string BeforeRoundSums = " | ";
    private readonly ExactSum[] sums = sums;

    /// <summary>The transmissions that were sent in vain, then the <see cref="RoundQuantity"/> sums of each round.</summary>
    public ExactSum[] RoundSums { get; } = roundSums;

    public long TrialCount => (long)this[Trials];

    public int Rounds => sums.Length - Products.Length;

    /// <summary>For each round, the trials that had not been accepted by its end.</summary>
    public IEnumerable<double> Unaccepted => sums.Skip(Products.Length).Select(sum => sum.Value);

    public double this[Quantity quantity] => sums[(int)quantity].Value;

    public static Tally Empty(int rounds) => new(new ExactSum[Products.Length + rounds], []);

    public static Tally operator +(Tally a, Tally b) =>
        a.TrialCount == 0 ? b
        : b.TrialCount == 0 ? a
        : new(Add(a.sums, b.sums), a.RoundSums.Length == b.RoundSums.Length ? Add(a.RoundSums, b.RoundSums) : []);

    /// <summary>Reads what <see cref="ToString"/> writes; null if the text is anything else.</summary>
    public static Tally? Parse(ReadOnlySpan<char> text)
    {
        int split = text.IndexOf(BeforeRoundSums);
        if (ParseSums(split < 0 ? text : text[..split]) is not ExactSum[] sums || sums.Length <= Products.Length)
            return null;
        if (split < 0)
            return new(sums, []);
        ExactSum[]? roundSums = ParseSums(text[(split + BeforeRoundSums.Length)..]);
        return roundSums?.Length == RoundSumCount(sums.Length - Products.Length) ? new(sums, roundSums) : null;
    }

    public static int RoundSumCount(int rounds) => RoundSumIndex(rounds, 0);

    public static int RoundSumIndex(int round, RoundQuantity quantity) =>
        1 + round * (int)(RoundQuantity.Reached + 1) + (int)quantity;

    /// <summary>Σ a·b over the trials.</summary>
    public double Product(Quantity a, Quantity b) => sums[Products.AsSpan().IndexOf((a, b))].Value;

    /// <summary>
    /// (Σ y)² / Σ y²: how many equal contributions would give the same precision. For a plain count of events, the count.
    /// </summary>
    public double EffectiveEvents(Quantity y) => Product(y, y) > 0 ? this[y] / Product(y, y) * this[y] : 0;

    public override string ToString() =>
        string.Join(' ', sums) + (RoundSums.Length > 0 ? BeforeRoundSums + string.Join(' ', RoundSums) : "");

    private static ExactSum[] Add(ExactSum[] a, ExactSum[] b)
    {
        var total = new ExactSum[a.Length];
        for (int i = 0; i < total.Length; i++)
            total[i] = a[i] + b[i];
        return total;
    }

    private static ExactSum[]? ParseSums(ReadOnlySpan<char> text)
    {
        var sums = new ExactSum[text.Count(' ') + 1];
        int index = 0;
        foreach (Range word in text.Split(' '))
        {
            if (!ExactSum.TryParse(text[word], out sums[index++]))
                return null;
        }
        return sums;
    }
}
