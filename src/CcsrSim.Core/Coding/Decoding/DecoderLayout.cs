namespace CcsrSim.Coding.Decoding;

/// <summary>Chooses between the layouts. That changes the speed, never a result.</summary>
internal static class DecoderLayout
{
    /// <summary>The frames to interleave in the circulant layout, or 0 for a frame in each element.</summary>
    /// <param name="elements">The LLRs in a vector.</param>
    public static int InterleavedFrames(ParityCheckMatrix matrix, int elements, bool selective)
    {
        int size = matrix.CirculantSize;
        if (Tune.Get("F", -1) >= 0)
            return Tune.Get("F", -1);
        if (size < 16 || (!selective && matrix.Ones < 10_000))
            return 0;
        int frames = 1;
        while (frames < Math.Min(8, elements) && size * frames < 3 * elements)
            frames *= 2;
        return frames;
    }
}
