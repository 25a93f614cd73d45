using CcsrSim.Simd;

namespace CcsrSim.Coding.Decoding;

/// <summary>The decoder's arithmetic in one number format, with one frame in each lane of a vector.</summary>
internal unsafe interface ILanes<V> where V : unmanaged, IVector<V>
{
    /// <summary>The size of one LLR in bytes.</summary>
    static abstract int Size { get; }

    /// <summary>The largest magnitude that a check node takes in.</summary>
    static abstract V MessageLimit { get; }

    static abstract V Add(V a, V b);
    static abstract V Subtract(V a, V b);
    static abstract V SubtractWhere(V mask, V a, V b);
    static abstract V Abs(V a);
    static abstract V Min(V a, V b);
    static abstract V LessOffset(V magnitude, V offset);
    static abstract V Scaled(V magnitude, V scale);
    static abstract V WithSignOf(V sign, V magnitude);
    static abstract ulong SignBits(V a);

    /// <summary>The offset or scale of the settings, in the form that <see cref="LessOffset"/> or <see cref="Scaled"/> takes.</summary>
    static abstract V Correction(DecoderSettings settings);

    /// <summary>Converts a frame's LLRs, and writes 16 bytes of them to the start of each vector from <paramref name="first"/> on.</summary>
    static abstract void Stage(ReadOnlySpan<float> llrs, float stepsPerUnit, byte* first);

    /// <summary>
    /// Moves staged frames into the lanes that <paramref name="continuing"/> leaves open. The stage has a row of
    /// <paramref name="stride"/> vectors for each lane of a 16-byte group, and each square of it is transposed in all groups at once.
    /// </summary>
    static abstract void Unstage(V* stage, nint stride, V* continuing, V* posteriors);
}
