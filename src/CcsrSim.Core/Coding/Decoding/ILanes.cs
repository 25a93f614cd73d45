using CcsrSim.Simd;

namespace CcsrSim.Coding.Decoding;

/// <summary>The decoder's arithmetic in one number format, with one frame in each lane of a vector.</summary>
internal unsafe interface ILanes<V>
    where V : unmanaged, IVector<V>
{
    /// <summary>The size of one LLR in bytes.</summary>
    static abstract int Size { get; }

    /// <summary>The largest magnitude that there can be.</summary>
    static abstract V Largest { get; }

    static abstract V Add(V a, V b);
    static abstract V Subtract(V a, V* b, nint i);
    static abstract V SubtractWhere(V mask, V a, V* b, nint i);
    static abstract V Abs(V a);
    static abstract V Min(V a, V b);
    static abstract ulong SignBits(V a);
    static abstract bool IsZero(V* vector, int lane);

    /// <summary>Limits the magnitude that edge i's message is made from, if this format needs that.</summary>
    static abstract V Limit(V least, int* limits, nint i);

    /// <summary>The message magnitude of offset min-sum.</summary>
    static abstract V LessOffset(V least, V correction);

    /// <summary>Likewise for normalised min-sum.</summary>
    static abstract V Scaled(V least, V correction);

    /// <summary>A row's parity, in the form from which <see cref="WithSignOf"/> takes its signs.</summary>
    static abstract V FirmSigns(V parity);

    static abstract V WithSignOf(V sign, V magnitude);

    /// <summary>
    /// The offset or scale of the settings, in the form that <see cref="LessOffset"/> or <see cref="Scaled"/> takes.
    /// </summary>
    static abstract V Correction(DecoderSettings settings);

    /// <summary>The limit of a column's edges, as the bits of a 32-bit lane.</summary>
    static abstract int LimitFor(DecoderSettings settings, int columnDegree);

    /// <summary>
    /// Converts a frame's LLRs, and writes 16 bytes of them to the start of each vector from <paramref name="first"/> on.
    /// </summary>
    static abstract void Stage(ReadOnlySpan<float> llrs, float stepsPerUnit, byte* first);

    /// <summary>
    /// Moves staged frames into the lanes that <paramref name="continuing"/> leaves open. The stage has a row of
    /// <paramref name="stride"/> vectors for each lane of a 16-byte group, and each square of it is transposed in all groups at once.
    /// </summary>
    static abstract void Unstage(V* stage, nint stride, V* continuing, V* posteriors);
}
