namespace CcsrSim.Coding.Puncturing;

/// <summary>
/// Chooses the order of a matrix's parity bits. The spread order suits a chain of parity bits, but may send bits whose checks all
/// hold two unknown columns. Other orders are tried from the simplest on, and each must be clearly better to take over.
/// </summary>
internal static class AutomaticOrder
{
    /// <summary>
    /// What an order must gain, in dB over an average increment. A matrix with no punctured column has no check that waits for
    /// one, so it leaves the spread order only for a gross loss.
    /// </summary>
    private const double Margin = 0.05,
        MarginUnpunctured = 0.5;
    private const int MaxJudged = 8;

    /// <param name="cuts">The shares of the parity at which rounds start or end, ascending.</param>
    public static ParityOrder Choose(LdpcCode code, IEnumerable<double> cuts)
    {
        ParityOrder best = ParityOrder.Spread(code);
        double[] inner = [.. cuts.Where(cut => cut is > 0 and < 1)];
        if (inner.Length == 0)
            return best.AsAutomatic();
        int stride = (inner.Length + MaxJudged - 1) / MaxJudged;
        double[] judged = [.. inner.Where((_, index) => index % stride == 0)];

        ParityOrder heavyFirst = HeavyFirst(code, best);
        double needed = NeededSnrDb(best),
            margin = code.Matrix.Punctured.Length > 0 ? Margin : MarginUnpunctured;
        foreach (ParityOrder rival in new[] { ParityOrder.ByColumn(code), heavyFirst, BlockSearch.Improve(code, heavyFirst) })
        {
            if (NeededSnrDb(rival) is double snr && snr < needed - margin)
                (best, needed, margin) = (rival, snr, Margin);
        }
        return best.AsAutomatic();

        double NeededSnrDb(ParityOrder order) => judged.Average(cut => new Transmission(code, order.First(cut)).NeededSnrDb());
    }

    /// <summary>
    /// The columns that are in the most checks go first, as each that is missing silences them all. Those that peeling finds from
    /// the ones before wait until the rest are out, so the punctured columns are recovered as early as this order allows.
    /// </summary>
    public static ParityOrder HeavyFirst(LdpcCode code, ParityOrder spread)
    {
        var peeling = new Peeling(code.Matrix);
        foreach (int column in code.Encoder.InformationColumns.Except(code.Matrix.Punctured))
            peeling.Receive(column);
        ILookup<bool, int> isNews = spread.Columns.OrderByDescending(column => code.Matrix.ColumnDegrees[column]).ToLookup(peeling.Receive);
        return new([.. isNews[true], .. isNews[false]]);
    }
}
