using CcsrSim.Simd;

namespace CcsrSim.Ofdm;

/// <summary>Eight complex vectors in registers: the FFT's butterfly of radix 8.</summary>
internal unsafe struct Octet<V>
    where V : unmanaged, IVector<V>
{
    /// <summary>The vectors that <see cref="Twiddle"/> reads.</summary>
    public const int Twiddles = 14;

    private ComplexVector<V> x0,
        x1,
        x2,
        x3,
        x4,
        x5,
        x6,
        x7;

    [MethodImpl(Inline)]
    public Octet(V* re, V* im, nint step)
    {
        x0 = Read(ref re, ref im, step);
        x1 = Read(ref re, ref im, step);
        x2 = Read(ref re, ref im, step);
        x3 = Read(ref re, ref im, step);
        x4 = Read(ref re, ref im, step);
        x5 = Read(ref re, ref im, step);
        x6 = Read(ref re, ref im, step);
        x7 = Read(ref re, ref im, step);
    }

    /// <summary>The DFT of eight points.</summary>
    [MethodImpl(Inline)]
    public void Transform()
    {
        const float SqrtHalf = 0.70710678f;
        ComplexVector<V>.Butterfly(ref x0, ref x4);
        ComplexVector<V>.Butterfly(ref x1, ref x5);
        ComplexVector<V>.Butterfly(ref x2, ref x6);
        ComplexVector<V>.Butterfly(ref x3, ref x7);

        // The sums give the even outputs.
        ComplexVector<V>.Butterfly(ref x0, ref x2);
        ComplexVector<V>.Butterfly(ref x1, ref x3);
        ComplexVector<V>.Butterfly(ref x0, ref x1);
        ComplexVector<V>.TurnedButterfly(ref x2, ref x3);

        // The differences give the odd ones, with e^(-jπ/4) = √½ (1 - j).
        ComplexVector<V>.TurnedButterfly(ref x4, ref x6);
        ComplexVector<V>.Butterfly(ref x5, ref x7);
        ComplexVector<V>.TurnedButterfly(ref x7, ref x5);
        ComplexVector<V>.Butterfly(ref x4, ref x7, SqrtHalf);
        ComplexVector<V>.Butterfly(ref x6, ref x5, SqrtHalf);
        (x1, x3, x4, x5, x6, x7) = (x4, x5, x1, x7, x3, x6);
    }

    [MethodImpl(Inline)]
    public void Twiddle(V* factors)
    {
        x1.MultiplyFused(factors[0], factors[1]);
        x2.MultiplyFused(factors[2], factors[3]);
        x3.MultiplyFused(factors[4], factors[5]);
        x4.MultiplyFused(factors[6], factors[7]);
        x5.MultiplyFused(factors[8], factors[9]);
        x6.MultiplyFused(factors[10], factors[11]);
        x7.MultiplyFused(factors[12], factors[13]);
    }

    [MethodImpl(Inline)]
    public readonly void Store(V* re, V* im, nint step)
    {
        Write(x0, ref re, ref im, step);
        Write(x1, ref re, ref im, step);
        Write(x2, ref re, ref im, step);
        Write(x3, ref re, ref im, step);
        Write(x4, ref re, ref im, step);
        Write(x5, ref re, ref im, step);
        Write(x6, ref re, ref im, step);
        Write(x7, ref re, ref im, step);
    }

    /// <summary>Writes lane 0 of all eight vectors, then lane 1, and so on.</summary>
    [MethodImpl(Inline)]
    public readonly void StoreInterleaved(V* re, V* im)
    {
        if (sizeof(V) == sizeof(Simd256))
        {
            Transpose(x0.Re, x1.Re, x2.Re, x3.Re, x4.Re, x5.Re, x6.Re, x7.Re, re);
            Transpose(x0.Im, x1.Im, x2.Im, x3.Im, x4.Im, x5.Im, x6.Im, x7.Im, im);
            return;
        }
        Interleave(x0.Re, x1.Re, x2.Re, x3.Re, x4.Re, x5.Re, x6.Re, x7.Re, re);
        Interleave(x0.Im, x1.Im, x2.Im, x3.Im, x4.Im, x5.Im, x6.Im, x7.Im, im);
    }

    /// <summary>Writes the lower halves of all eight vectors, then their upper halves.</summary>
    [MethodImpl(Inline)]
    public readonly void StoreInterleavedHalves(V* re, V* im)
    {
        InterleaveHalves(x0.Re, x1.Re, x2.Re, x3.Re, x4.Re, x5.Re, x6.Re, x7.Re, re);
        InterleaveHalves(x0.Im, x1.Im, x2.Im, x3.Im, x4.Im, x5.Im, x6.Im, x7.Im, im);
    }

    [MethodImpl(Inline)]
    private static ComplexVector<V> Read(ref V* re, ref V* im, nint step)
    {
        var x = new ComplexVector<V>(*re, *im);
        re += step;
        im += step;
        return x;
    }

    [MethodImpl(Inline)]
    private static void Write(in ComplexVector<V> x, ref V* re, ref V* im, nint step)
    {
        (*re, *im) = (x.Re, x.Im);
        re += step;
        im += step;
    }

    /// <summary>The same as <see cref="Interleave"/> for eight lanes, where a shuffle across halves costs two.</summary>
    [MethodImpl(Inline)]
    private static void Transpose(V a, V b, V c, V d, V e, V f, V g, V h, V* to)
    {
        V.ZipFloats(ref a, ref c);
        V.ZipFloats(ref b, ref d);
        V.ZipFloats(ref a, ref b);
        V.ZipFloats(ref c, ref d);
        V.ZipFloats(ref e, ref g);
        V.ZipFloats(ref f, ref h);
        V.ZipFloats(ref e, ref f);
        V.ZipFloats(ref g, ref h);
        InterleaveHalves(a, e, b, f, c, g, d, h, to);
    }

    [MethodImpl(Inline)]
    private static void Interleave(V a, V b, V c, V d, V e, V f, V g, V h, V* to)
    {
        V.Interleave(ref a, ref e);
        V.Interleave(ref b, ref f);
        V.Interleave(ref c, ref g);
        V.Interleave(ref d, ref h);
        V.Interleave(ref a, ref c);
        V.Interleave(ref b, ref d);
        V.Interleave(ref e, ref g);
        V.Interleave(ref f, ref h);
        V.Interleave(ref a, ref b);
        V.Interleave(ref c, ref d);
        V.Interleave(ref e, ref f);
        V.Interleave(ref g, ref h);
        (to[0], to[1], to[2], to[3], to[4], to[5], to[6], to[7]) = (a, b, c, d, e, f, g, h);
    }

    [MethodImpl(Inline)]
    private static void InterleaveHalves(V a, V b, V c, V d, V e, V f, V g, V h, V* to)
    {
        V.InterleaveHalves(ref a, ref b);
        V.InterleaveHalves(ref c, ref d);
        V.InterleaveHalves(ref e, ref f);
        V.InterleaveHalves(ref g, ref h);
        (to[0], to[1], to[2], to[3], to[4], to[5], to[6], to[7]) = (a, c, e, g, b, d, f, h);
    }
}
