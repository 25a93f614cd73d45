using CcsrSim.Simd;

namespace CcsrSim.Coding.Decoding;

/// <summary>Lanes of <see cref="Int8Format"/>: 64, 32 or 16 frames in a vector.</summary>
internal readonly unsafe struct Int8Lanes<V> : ILanes<V>
    where V : unmanaged, IVector<V>
{
    private const int EachByte = 0x01010101,
        EachShort = 0x00010001;

    public static int Size => 1;
    public static V Largest
    {
        [MethodImpl(Inline)]
        get => V.Int(-1);
    }

    [MethodImpl(Inline)]
    public static V Add(V a, V b) => V.AddBytes(a, b);

    [MethodImpl(Inline)]
    public static V Subtract(V a, V* b, nint i) => V.SubtractBytes(a, b, i);

    [MethodImpl(Inline)]
    public static V SubtractWhere(V mask, V a, V* b, nint i) => V.SubtractBytesWhere(mask, a, b, i);

    [MethodImpl(Inline)]
    public static V Abs(V a) => V.AbsBytes(a);

    [MethodImpl(Inline)]
    public static V Min(V a, V b) => V.MinMagnitudes(a, b);

    [MethodImpl(Inline)]
    public static V Limit(V least, int* limits, nint i) => V.MinMagnitudes(least, V.Int(limits[i]));

    [MethodImpl(Inline)]
    public static V FirmSigns(V parity) => V.FirmSigns(parity);

    [MethodImpl(Inline)]
    public static V WithSignOf(V sign, V magnitude) => V.NegateBytesWhere(sign, magnitude);

    [MethodImpl(Inline)]
    public static ulong SignBits(V a) => V.ByteSignBits(a);

    [MethodImpl(Inline)]
    public static V LessOffset(V least, V correction) => V.SubtractMagnitudes(least, correction);

    [MethodImpl(Inline)]
    public static V Scaled(V least, V correction) => V.ScaleMagnitudes(least, correction);

    public static bool IsZero(V* vector, int lane) => ((sbyte*)vector)[lane] == 0;

    public static V Correction(DecoderSettings settings) =>
        V.Int(
            settings.Algorithm == DecoderAlgorithm.OffsetMinSum
                ? new Int8Format(settings).Offset * EachByte
                : new Int8Format(settings).Scale * EachShort
        );

    public static int LimitFor(DecoderSettings settings, int columnDegree)
    {
        var format = new Int8Format(settings);
        int least = format.InputLimit;
        while (format.Corrected(least) > Int8Format.MessageLimit(columnDegree))
            least--;
        return least * EachByte;
    }

    [MethodImpl(Kernel)]
    public static void Stage(ReadOnlySpan<float> llrs, float stepsPerUnit, byte* first)
    {
        V scale = stepsPerUnit,
            limit = Int8Format.ChannelLimit / stepsPerUnit;
        V shift = VectorMath<V>.RoundingShift;
        fixed (float* start = llrs)
        {
            for (float* block = start, end = start + llrs.Length; block < end; block += Block.Size, first += sizeof(V))
            {
                for (int i = 0; i < Block.Size; i += V.Count)
                    V.StoreLowBytes(V.Fma(V.Clamp(*(V*)(block + i), limit), scale, shift), ref first[i]);
            }
        }
    }

    [MethodImpl(Kernel)]
    public static void Unstage(V* stage, nint stride, V* continuing, V* posteriors)
    {
        V keep = *continuing;
        for (V* rows = stage; rows < stage + stride; rows++, posteriors += 16)
        {
            Read(rows, 4 * stride, out V a0, out V a1, out V a2, out V a3);
            Read(rows + stride, 4 * stride, out V b0, out V b1, out V b2, out V b3);
            Read(rows + 2 * stride, 4 * stride, out V c0, out V c1, out V c2, out V c3);
            Read(rows + 3 * stride, 4 * stride, out V d0, out V d1, out V d2, out V d3);
            Write(a0, b0, c0, d0, keep, posteriors);
            Write(a1, b1, c1, d1, keep, posteriors + 4);
            Write(a2, b2, c2, d2, keep, posteriors + 8);
            Write(a3, b3, c3, d3, keep, posteriors + 12);
        }
    }

    [MethodImpl(Inline)]
    private static void Read(V* rows, nint stride, out V a, out V b, out V c, out V d)
    {
        a = rows[0];
        b = rows[stride];
        c = rows[2 * stride];
        d = rows[3 * stride];
        ZipTwice(ref a, ref b, ref c, ref d);
    }

    [MethodImpl(Inline)]
    private static void Write(V a, V b, V c, V d, V keep, V* posteriors)
    {
        ZipTwice(ref a, ref b, ref c, ref d);
        posteriors[0] = V.Select(keep, posteriors[0], a);
        posteriors[1] = V.Select(keep, posteriors[1], b);
        posteriors[2] = V.Select(keep, posteriors[2], c);
        posteriors[3] = V.Select(keep, posteriors[3], d);
    }

    /// <summary>Each zip trades one bit of the row number for one of the column number, so four make a transposition.</summary>
    [MethodImpl(Inline)]
    private static void ZipTwice(ref V a, ref V b, ref V c, ref V d)
    {
        V.ZipBytes(ref a, ref c);
        V.ZipBytes(ref b, ref d);
        V.ZipBytes(ref a, ref b);
        V.ZipBytes(ref c, ref d);
    }
}
