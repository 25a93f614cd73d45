namespace CcsrSim.Simd;

/// <summary>A complex number in each lane. No operator is fused, so a sum of products rounds as it is written.</summary>
[method: MethodImpl(Inline)]
internal struct ComplexVector<V>(V re, V im)
    where V : unmanaged, IVector<V>
{
    public V Re = re,
        Im = im;

    /// <summary>|z|².</summary>
    public readonly V Power
    {
        [MethodImpl(Inline)]
        get => Re * Re + Im * Im;
    }

    public readonly ComplexVector<V> Conjugate
    {
        [MethodImpl(Inline)]
        get => new(Re, Im ^ VectorMath<V>.SignBit);
    }

    [MethodImpl(Inline)]
    public static ComplexVector<V> operator +(ComplexVector<V> a, ComplexVector<V> b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(Inline)]
    public static ComplexVector<V> operator -(ComplexVector<V> a, ComplexVector<V> b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(Inline)]
    public static ComplexVector<V> operator *(ComplexVector<V> a, V b) => new(a.Re * b, a.Im * b);

    [MethodImpl(Inline)]
    public static ComplexVector<V> operator *(ComplexVector<V> a, ComplexVector<V> b) =>
        new(a.Re * b.Re - a.Im * b.Im, a.Re * b.Im + a.Im * b.Re);

    /// <summary>The conjugate of this, times <paramref name="b"/>.</summary>
    [MethodImpl(Inline)]
    public readonly ComplexVector<V> Dot(ComplexVector<V> b) => new(Re * b.Re + Im * b.Im, Re * b.Im - Im * b.Re);

    /// <summary><see cref="Dot"/>, added to a sum with fused steps.</summary>
    [MethodImpl(Inline)]
    public readonly ComplexVector<V> FusedDot(ComplexVector<V> b, ComplexVector<V> sum) =>
        new(V.Fma(Im, b.Im, V.Fma(Re, b.Re, sum.Re)), V.Fnma(Im, b.Re, V.Fma(Re, b.Im, sum.Im)));

    /// <summary>(a, b) ← (a + b, a - b).</summary>
    [MethodImpl(Inline)]
    public static void Butterfly(ref ComplexVector<V> a, ref ComplexVector<V> b)
    {
        (a.Re, b.Re) = (a.Re + b.Re, a.Re - b.Re);
        (a.Im, b.Im) = (a.Im + b.Im, a.Im - b.Im);
    }

    /// <summary>(a, b) ← (a + s b, a - s b).</summary>
    [MethodImpl(Inline)]
    public static void Butterfly(ref ComplexVector<V> a, ref ComplexVector<V> b, V s)
    {
        (a.Re, b.Re) = (V.Fma(b.Re, s, a.Re), V.Fnma(b.Re, s, a.Re));
        (a.Im, b.Im) = (V.Fma(b.Im, s, a.Im), V.Fnma(b.Im, s, a.Im));
    }

    /// <summary>(a, b) ← (a - j b, a + j b).</summary>
    [MethodImpl(Inline)]
    public static void TurnedButterfly(ref ComplexVector<V> a, ref ComplexVector<V> b) =>
        (a.Re, a.Im, b.Re, b.Im) = (a.Re + b.Im, a.Im - b.Re, a.Re - b.Im, a.Im + b.Re);

    [MethodImpl(Inline)]
    public void MultiplyFused(V re, V im) => (Re, Im) = (V.Fnma(Im, im, Re * re), V.Fma(Im, re, Re * im));

    [MethodImpl(Inline)]
    public void AddFusedProduct(V aRe, V aIm, V bRe, V bIm) =>
        (Re, Im) = (V.Fnma(aIm, bIm, V.Fma(aRe, bRe, Re)), V.Fma(aIm, bRe, V.Fma(aRe, bIm, Im)));
}
