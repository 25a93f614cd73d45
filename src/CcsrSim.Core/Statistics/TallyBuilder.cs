namespace CcsrSim.Statistics;

/// <summary>Adds trials to a <see cref="Tally"/> exactly, without allocating.</summary>
internal sealed class TallyBuilder
{
    private const int BinBits = 32, Bins = 38, ExponentBias = 1075;
    private static readonly byte[] Factors = [.. Tally.Products.SelectMany(product => new[] { (byte)product.A, (byte)product.B })];
    private readonly byte[] factors = Factors;

    /// <summary>Sums of whole numbers, which doubles hold exactly up to 2⁵³.</summary>
    private readonly double[] recent;

    /// <summary>For each sum, the mantissas of its terms, grouped by their exponents.</summary>
    private readonly Int128[] bins;
    private readonly long trialsPerSpill;
    private long recentTrials;

    /// <param name="largestCount">The most that a trial can count of anything; infinite for weighted counts, which are not whole.</param>
    public TallyBuilder(int rounds, double largestCount)
    {
        recent = new double[Tally.Products.Length + rounds];
        bins = new Int128[recent.Length * Bins];
        trialsPerSpill = (long)((1L << 53) / (largestCount * largestCount));
    }

    /// <param name="unaccepted">The trial's weight at the end of each round that it went on from.</param>
    [MethodImpl(Kernel)]
    public void Add(in TrialCounts counts, ReadOnlySpan<double> unaccepted)
    {
        ReadOnlySpan<double> count = counts;
        Span<double> sums = recent;
        ReadOnlySpan<byte> pairs = factors;
        int products = pairs.Length / 2;
        for (int i = 0; i < products; i++)
            sums[i] += count[pairs[2 * i]] * count[pairs[2 * i + 1]];
        for (int round = 0; round < unaccepted.Length; round++)
            sums[products + round] += unaccepted[round];
        if (++recentTrials >= trialsPerSpill)
            Spill();
    }

    /// <summary>Returns the tally, and starts again from zero.</summary>
    public Tally Take()
    {
        Spill();
        var sums = new ExactSum[recent.Length];
        for (int i = 0; i < bins.Length; i++)
        {
            if (bins[i] != 0)
                sums[i / Bins] += new ExactSum(bins[i], i % Bins * BinBits - ExponentBias);
        }
        Array.Clear(bins);
        return new(sums);
    }

    [MethodImpl(Kernel)]
    private void Spill()
    {
        for (int i = 0; i < recent.Length; i++)
        {
            long bits = BitConverter.DoubleToInt64Bits(recent[i]);
            int exponent = (int)(bits >> 52) & 0x7FF;
            if (exponent == 0)
                continue;
            long mantissa = (bits & ((1L << 52) - 1)) | (1L << 52);
            bins[i * Bins + exponent / BinBits] += (Int128)(bits < 0 ? -mantissa : mantissa) << (exponent % BinBits);
        }
        Array.Clear(recent);
        recentTrials = 0;
    }
}
