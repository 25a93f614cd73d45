namespace CcsrSim.Simd;

/// <summary>
/// Turns bit-sliced frames (a word per position, a bit per frame) into packed ones (a row of words per frame).
/// The words are held as 64 rows, so that all the 64×64 blocks are transposed side by side with no shuffles.
/// </summary>
internal sealed class BitTransposer<V>
    where V : unmanaged, IVector<V>
{
    public const int Frames = 64;
    private readonly VectorBuffer<V> rows;
    private readonly int wordsPerFrame;
    private readonly int stride;

    public BitTransposer(int positions)
    {
        wordsPerFrame = (positions + 63) / 64;
        stride = Block.RoundUp(wordsPerFrame, V.Count / 2);
        rows = new(Frames * stride * 2);
    }

    /// <summary>A frame's bits, after <see cref="Transpose"/>.</summary>
    [MethodImpl(Inline)]
    public ReadOnlySpan<ulong> Frame(int frame) => rows.Words.Slice(frame * stride, wordsPerFrame);

    /// <summary>Takes the word of position p from <c>slices[sources[p]]</c>, with no check of the bounds.</summary>
    [MethodImpl(Kernel)]
    public unsafe void Transpose(ReadOnlySpan<ulong> slices, ReadOnlySpan<int> sources)
    {
        fixed (ulong* slice = slices)
        fixed (int* first = sources)
        {
            nint step = stride;
            uint* source = (uint*)first,
                end = source + sources.Length;
            for (ulong* column = (ulong*)rows.Pointer; source < end; column++)
            {
                ulong* target = column;
                for (uint* last = source + Math.Min(Frames, (end - source) & ~3); source < last; source += 4, target += 4 * step)
                {
                    target[0] = slice[source[0]];
                    target[step] = slice[source[1]];
                    target[2 * step] = slice[source[2]];
                    target[3 * step] = slice[source[3]];
                }
                for (; target < column + Frames * step; target += step)
                    *target = source < end ? slice[*source++] : 0;
            }
        }
        SwapTwice(16, 0x00000000FFFFFFFF, 0x0000FFFF0000FFFF);
        SwapTwice(4, 0x00FF00FF00FF00FF, 0x0F0F0F0F0F0F0F0F);
        SwapTwice(1, 0x3333333333333333, 0x5555555555555555);
    }

    /// <summary>Swaps the off-diagonal blocks of side 2·size, then those of side size, in one pass over memory.</summary>
    [MethodImpl(Kernel)]
    private unsafe void SwapTwice(int size, ulong outerMask, ulong innerMask)
    {
        nint step = size * stride * 2 / V.Count;
        V outer = V.Long(outerMask),
            inner = V.Long(innerMask);
        for (V* group = rows.Pointer, end = group + step * (Frames / size); group < end; group += 4 * step)
        {
            for (V* row = group; row < group + step; row++)
            {
                V a = row[0],
                    b = row[step],
                    c = row[2 * step],
                    d = row[3 * step];
                Swap(ref a, ref c, 2 * size, outer);
                Swap(ref b, ref d, 2 * size, outer);
                Swap(ref a, ref b, size, inner);
                Swap(ref c, ref d, size, inner);
                row[0] = a;
                row[step] = b;
                row[2 * step] = c;
                row[3 * step] = d;
            }
        }
    }

    [MethodImpl(Inline)]
    private static void Swap(ref V upper, ref V lower, int size, V keep)
    {
        V newUpper = V.Select(keep, upper, V.ShiftLongsLeft(lower, size));
        lower = V.Select(keep, V.ShiftLongsRight(upper, size), lower);
        upper = newUpper;
    }
}
