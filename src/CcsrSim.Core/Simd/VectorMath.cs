namespace CcsrSim.Simd;

/// <summary>Elementary functions built from exactly rounded operations, accurate to a few units in the last place.</summary>
internal static class VectorMath<V> where V : unmanaged, IVector<V>
{
    /// <summary>Adding this to a float below 2²² rounds it to an integer, which then fills the low bits of the sum.</summary>
    public const float RoundingShift = 12582912f;

    public const float Ln2 = 0.69314718f;
    private const int MantissaBits = 23;
    private const int SqrtHalfBits = 0x3F3504F3;

    public static V SignBit { [MethodImpl(Inline)] get => V.Int(int.MinValue); }

    [MethodImpl(Inline)]
    public static V Abs(V x) => x & V.Int(int.MaxValue);

    /// <summary>ln x for a positive normal x.</summary>
    [MethodImpl(Inline)]
    public static V Log(V x)
    {
        V mantissa = Split(x, out V exponent);
        return exponent * Ln2 + TwiceAtanh((mantissa - 1f) / (mantissa + 1f));
    }

    /// <summary>The m between √½ and √2 for which x = 2^exponent · m.</summary>
    [MethodImpl(Inline)]
    public static V Split(V x, out V exponent)
    {
        V power = V.SubtractInts(x, V.Int(SqrtHalfBits)) >> MantissaBits;
        exponent = V.IntsToFloats(power);
        return V.SubtractInts(x, power << MantissaBits);
    }

    /// <summary>2 atanh s = ln((1 + s) / (1 - s)), for |s| up to 0.172.</summary>
    [MethodImpl(Inline)]
    public static V TwiceAtanh(V s)
    {
        V square = s * s;
        return s * ((square * 0.66666779f + 2f) + square * square * (square * 0.29876521f + 0.39977332f));
    }

    /// <summary>e^x for x up to 88; arguments below -87 count as -87.</summary>
    [MethodImpl(Inline)]
    public static V Exp(V x)
    {
        x = V.Max(x, -87f);
        V shifted = x * (1 / Ln2) + RoundingShift;
        V exponent = shifted - RoundingShift;
        V r = x - exponent * 0.693359375f + exponent * 2.1219444e-4f; // ln 2 in two parts, so that the first product is exact
        V series = ((((r * (1f / 720) + 1f / 120) * r + 1f / 24) * r + 1f / 6) * r + 0.5f) * (r * r) + (r + 1f);
        return V.AddInts(series, shifted << MantissaBits);
    }
}
