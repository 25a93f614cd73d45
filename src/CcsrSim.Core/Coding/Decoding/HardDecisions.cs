using CcsrSim.Simd;

namespace CcsrSim.Coding.Decoding;

/// <summary>The signs of the posteriors, as a word per column with a bit per lane: checks their parity, and packs them by frame.</summary>
internal sealed unsafe class HardDecisions<V, TLanes> where V : unmanaged, IVector<V> where TLanes : struct, ILanes<V>
{
    private readonly BitTransposer<V> frames;
    private readonly int circulant;

    /// <summary>Rows checked at once. In a quasi-cyclic matrix, consecutive rows read consecutive words.</summary>
    private readonly int rowsAtOnce;

    /// <summary>The words by column. Each block of columns is followed by a copy of its start, so that a vector can wrap round it.</summary>
    private readonly ulong[] words;

    /// <summary>For each position, its place in <see cref="words"/> and in <see cref="frames"/>.</summary>
    private readonly (int Word, int Slice)[] places;

    /// <summary>For each group of rows: its degree, then the first word of each of its edges.</summary>
    private readonly int[] checks;

    public HardDecisions(ParityCheckMatrix matrix, int[] columnAt)
    {
        frames = new(columnAt.Length);
        circulant = matrix.CirculantSize >= WordsPerVector ? matrix.CirculantSize : 1;
        rowsAtOnce = circulant > 1 ? WordsPerVector : 1;
        int wrap = circulant > 1 ? WordsPerVector : 0;
        int WordOf(int column) => column + column / circulant * wrap;
        words = new ulong[WordOf(matrix.Columns) + 1];
        places = new (int, int)[columnAt.Length];
        for (int position = 0; position < columnAt.Length; position++)
            places[position] = (columnAt[position] < 0 ? words.Length - 1 : WordOf(columnAt[position]), frames.IndexOf(position));
        checks = [.. matrix.Rows.Where((_, row) => row % circulant % rowsAtOnce == 0).SelectMany(row => row.Select(WordOf).Prepend(row.Length))];
    }

    private static int WordsPerVector => sizeof(V) / sizeof(ulong);

    [MethodImpl(Kernel)]
    public void Take(V* posteriors)
    {
        fixed (ulong* word = words, slice = frames.Words)
        {
            foreach ((int Word, int Slice) place in places)
                word[place.Word] = slice[place.Slice] = TLanes.SignBits(*posteriors++);
            for (ulong* block = word, end = word + words.Length - 1; circulant > 1 && block < end; block += circulant + WordsPerVector)
                *(V*)(block + circulant) = *(V*)block;
        }
    }

    /// <summary>The lanes that violate a check. The search may end once all of <paramref name="wanted"/> do.</summary>
    [MethodImpl(Kernel)]
    public ulong FailingLanes(ulong wanted)
    {
        ulong failing = 0;
        fixed (ulong* word = words)
        fixed (int* first = checks)
        {
            int* next = first, end = first + checks.Length;
            if (rowsAtOnce == 1)
            {
                while (next < end && (wanted & ~failing) != 0)
                {
                    ulong parity = 0;
                    for (int edges = *next++; edges > 0; edges--)
                        parity ^= word[*next++];
                    failing |= parity;
                }
                return failing;
            }
            V failures = default;
            while (next < end)
            {
                V parity = default;
                for (int edges = *next++; edges > 0; edges--)
                    parity ^= *(V*)(word + *next++);
                failures |= parity;
            }
            V byRow = failures;
            for (int row = 0; row < WordsPerVector; row++)
                failing |= ((ulong*)&byRow)[row];
            return failing;
        }
    }

    [MethodImpl(Inline)]
    public void Pack() => frames.Transpose();

    /// <summary>A lane's decisions, after <see cref="Pack"/>.</summary>
    [MethodImpl(Inline)]
    public ReadOnlySpan<ulong> Of(int lane) => frames.Frame(lane);
}
