namespace CcsrSim.Coding.Decoding;

/// <summary>Chooses between the layouts. That changes the speed, never a result.</summary>
internal static class DecoderLayout
{
    /// <summary>A second-level cache of today.</summary>
    private const int CacheBytes = 1 << 20;

    private const int MostInterleaved = 4;

    /// <summary>Whether the posteriors and messages of a frame in each element stay in the cache.</summary>
    public static bool FitsInCache(ParityCheckMatrix matrix, int vectorBytes) =>
        (matrix.Ones + matrix.Columns) * vectorBytes <= CacheBytes;

    /// <summary>The frames to interleave in the circulant layout, or 0 for a frame in each element.</summary>
    /// <param name="selective">Whether frames leave out rows. All frames of a vector pay for those that any uses.</param>
    public static int InterleavedFrames(ParityCheckMatrix matrix, int vectorBytes, int llrBytes, bool selective)
    {
        int size = matrix.CirculantSize;
        // A block row that fills fewer than three vectors spends its time waiting for the one before it.
        int wanted = 3 * vectorBytes / llrBytes;
        if (size * MostInterleaved < wanted || (!selective && FitsInCache(matrix, vectorBytes)))
            return 0;
        int frames = 1;
        while (size * frames < wanted)
            frames *= 2;
        return frames;
    }
}
