namespace CcsrSim.Simd;

/// <summary>A complex number in each lane.</summary>
[method: MethodImpl(Inline)]
internal struct SplitComplex<V>(V re, V im)
    where V : unmanaged, IVector<V>
{
    public V Re = re,
        Im = im;

    /// <summary>(a, b) ← (a + b, a - b).</summary>
    [MethodImpl(Inline)]
    public static void Butterfly(ref SplitComplex<V> a, ref SplitComplex<V> b)
    {
        (a.Re, b.Re) = (a.Re + b.Re, a.Re - b.Re);
        (a.Im, b.Im) = (a.Im + b.Im, a.Im - b.Im);
    }

    /// <summary>(a, b) ← (a + s b, a - s b).</summary>
    [MethodImpl(Inline)]
    public static void Butterfly(ref SplitComplex<V> a, ref SplitComplex<V> b, V s)
    {
        (a.Re, b.Re) = (V.Fma(b.Re, s, a.Re), V.Fnma(b.Re, s, a.Re));
        (a.Im, b.Im) = (V.Fma(b.Im, s, a.Im), V.Fnma(b.Im, s, a.Im));
    }

    /// <summary>(a, b) ← (a - j b, a + j b).</summary>
    [MethodImpl(Inline)]
    public static void TurnedButterfly(ref SplitComplex<V> a, ref SplitComplex<V> b) =>
        (a.Re, a.Im, b.Re, b.Im) = (a.Re + b.Im, a.Im - b.Re, a.Re - b.Im, a.Im + b.Re);

    [MethodImpl(Inline)]
    public void Multiply(V re, V im) => (Re, Im) = (V.Fnma(Im, im, Re * re), V.Fma(Im, re, Re * im));

    [MethodImpl(Inline)]
    public void AddProduct(V aRe, V aIm, V bRe, V bIm) =>
        (Re, Im) = (V.Fnma(aIm, bIm, V.Fma(aRe, bRe, Re)), V.Fma(aIm, bRe, V.Fma(aRe, bIm, Im)));
}
