namespace CcsrSim.Coding.Puncturing;

/// <summary>
/// Orders the parity of a quasi-cyclic code from the end: the block to send last is the one whose loss costs the least, by
/// density evolution of erasures on the prototype.
/// </summary>
internal sealed class BlockSearch
{
    /// <summary>Parity blocks squared, times circulants. NR's graph 1 has a sixth of this.</summary>
    private const long MaxWork = 4_000_000;
    private const int Iterations = 20;
    private const double Decoded = 1e-4,
        Resolution = 1.0 / 2048,
        Tiny = 1e-12;
    private readonly int[][] checks;
    private readonly int[] informationBlocks;

    /// <summary>For each block: the share of its columns that is sent, and the probability that a bit is still erased.</summary>
    private readonly double[] sentShare,
        erased;

    /// <summary>For each circulant: the probability that its check says nothing about its bit.</summary>
    private readonly double[] messages;

    private BlockSearch(LdpcCode code, int z)
    {
        checks = [.. code.Matrix.Rows.Where((_, row) => row % z == 0).Select(row => Array.ConvertAll(row, column => column / z))];
        informationBlocks = [.. code.Encoder.InformationColumns.Select(column => column / z).Distinct()];
        sentShare = [.. Enumerable.Repeat(1.0, code.Length / z)];
        foreach ((int block, int punctured) in code.Matrix.Punctured.CountBy(column => column / z))
            sentShare[block] -= (double)punctured / z;
        erased = new double[sentShare.Length];
        messages = new double[code.Matrix.Ones / z];
    }

    /// <param name="start">Settles ties, and stands as it is if the prototype is too large to search.</param>
    public static ParityOrder Improve(LdpcCode code, ParityOrder start)
    {
        int z = code.Matrix.CirculantSize;
        List<IGrouping<int, int>> blocks = [.. start.Columns.GroupBy(column => column / z)];
        if ((long)blocks.Count * blocks.Count * (code.Matrix.Ones / z) > MaxWork)
            return start;
        var search = new BlockSearch(code, z);
        for (int last = blocks.Count - 1; last > 0; last--)
        {
            (int cheapest, double tolerated) = (last, 0);
            for (int i = last; i >= 0; i--)
            {
                double share = search.sentShare[blocks[i].Key];
                search.sentShare[blocks[i].Key] -= (double)blocks[i].Count() / z;
                if (search.Decodes(tolerated + Resolution))
                    (cheapest, tolerated) = (i, search.Threshold(above: tolerated + Resolution));
                search.sentShare[blocks[i].Key] = share;
            }
            IGrouping<int, int> block = blocks[cheapest];
            search.sentShare[block.Key] -= (double)block.Count() / z;
            blocks.RemoveAt(cheapest);
            blocks.Insert(last, block);
        }
        return new([.. blocks.SelectMany(block => block)]);
    }

    private double Threshold(double above)
    {
        for (double step = 0.5; step >= Resolution; step /= 2)
        {
            if (above + step < 1 && Decodes(above + step))
                above += step;
        }
        return above;
    }

    /// <summary>Layered, as the decoder is: a check's old message is divided out, and its new one multiplied in.</summary>
    [MethodImpl(Kernel)]
    private bool Decodes(double erasureRate)
    {
        for (int block = 0; block < erased.Length; block++)
            erased[block] = 1 - sentShare[block] * (1 - erasureRate);
        Array.Fill(messages, 1);
        Span<double> known = new double[checks.Max(check => check.Length)];
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            int edge = 0;
            foreach (int[] check in checks)
            {
                double allKnown = 1;
                for (int i = 0; i < check.Length; i++)
                    allKnown *= known[i] = Math.Max(1 - erased[check[i]] / messages[edge + i], Tiny);
                for (int i = 0; i < check.Length; i++, edge++)
                {
                    double message = Math.Max(1 - allKnown / known[i], Tiny);
                    erased[check[i]] *= message / messages[edge];
                    messages[edge] = message;
                }
            }
            if (Array.TrueForAll(informationBlocks, block => erased[block] < Decoded))
                return true;
        }
        return false;
    }
}
