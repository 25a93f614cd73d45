namespace CcsrSim.Coding.Puncturing;

/// <summary>
/// Chooses the order of a matrix's parity bits. The spread order suits a chain of parity bits, but may send bits whose checks all
/// hold two unknown columns. Another order takes its place only where it is clearly better.
/// </summary>
internal static class AutomaticOrder
{
    /// <summary>
    /// What an order must gain, in dB over an average increment, to count as better in spite of the estimate's error. Where no
    /// column is punctured, or the matrix was designed for its order, only a gross loss counts.
    /// </summary>
    private const double ClearGain = 0.2,
        GrossGain = 0.5;
    private const int MaxJudged = 16;

    /// <param name="cuts">The shares of the parity at which rounds start or end, ascending.</param>
    public static ParityOrder Choose(LdpcCode code, IEnumerable<double> cuts)
    {
        ParityOrder spread = ParityOrder.Spread(code);
        double[] inner = [.. cuts.Where(cut => cut is > 0 and < 1)];
        if (inner.Length == 0)
            return spread.AsAutomatic();
        double[] judged = [.. inner.Chunk((inner.Length + MaxJudged - 1) / MaxJudged).Select(chunk => chunk[0])];

        ParityOrder coreFirst =
                new([.. ParityOrder.ByColumn(code).Columns.OrderBy(column => code.Matrix.ColumnDegrees[column] < 2)]),
            heavyFirst = HeavyFirst(code, spread);
        ParityOrder[] orders = [spread, coreFirst, heavyFirst, BlockSearch.Improve(code, heavyFirst)];
        Dictionary<ParityOrder, double> needed = orders
            .Distinct()
            .ToDictionary(order => order, order => judged.Average(cut => new Transmission(code, order.First(cut)).NeededSnrDb()));

        bool isPunctured = code.Matrix.Punctured.Length > 0,
            isDesigned = isPunctured && ExtendsACore(code.Matrix, spread.Columns);
        ParityOrder usual = isDesigned && needed[coreFirst] != needed[spread] ? coreFirst : spread,
            best = orders.MinBy(order => needed[order])!;
        return (needed[usual] - needed[best] > (isPunctured && !isDesigned ? ClearGain : GrossGain) ? best : usual).AsAutomatic();
    }

    /// <summary>
    /// Whether some parity bits each add one check to a code that is whole without them, as in NR and AR4JA. The last bit of a
    /// staircase is in one check too, but without it the bit before is left so.
    /// </summary>
    private static bool ExtendsACore(ParityCheckMatrix matrix, int[] parity)
    {
        int[] addedRows =
        [
            .. parity.Where(column => matrix.ColumnDegrees[column] == 1).Select(column => matrix.RowsOf(column)[0]),
        ];
        return addedRows.Length > 0
            && addedRows
                .SelectMany(row => matrix.Rows[row])
                .CountBy(column => column)
                .IntersectBy(parity, lost => lost.Key)
                .All(lost => matrix.ColumnDegrees[lost.Key] is int degree && (degree == 1 || degree - lost.Value >= 2));
    }

    /// <summary>
    /// The columns that are in the most checks go first, as each that is missing silences them all. Those that peeling finds from
    /// the ones before wait until the rest are out, so the punctured columns are recovered as early as this order allows.
    /// </summary>
    private static ParityOrder HeavyFirst(LdpcCode code, ParityOrder spread)
    {
        var peeling = new Peeling(code.Matrix);
        foreach (int column in code.Encoder.InformationColumns.Except(code.Matrix.Punctured))
            peeling.Receive(column);
        ILookup<bool, int> isNews = spread
            .Columns.OrderByDescending(column => code.Matrix.ColumnDegrees[column])
            .ToLookup(peeling.Receive);
        return new([.. isNews[true], .. isNews[false]]);
    }
}
