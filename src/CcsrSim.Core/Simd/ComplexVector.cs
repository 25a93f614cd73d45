namespace CcsrSim.Simd;

/// <summary>A complex number in each lane. Nothing is fused, so a sum of products rounds as it is written.</summary>
[method: MethodImpl(Inline)]
internal readonly struct ComplexVector<V>(V re, V im)
    where V : unmanaged, IVector<V>
{
    public readonly V Re = re,
        Im = im;

    /// <summary>|z|².</summary>
    public V Power
    {
        [MethodImpl(Inline)]
        get => Re * Re + Im * Im;
    }

    public ComplexVector<V> Conjugate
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
    public ComplexVector<V> Dot(ComplexVector<V> b) => new(Re * b.Re + Im * b.Im, Re * b.Im - Im * b.Re);
}
