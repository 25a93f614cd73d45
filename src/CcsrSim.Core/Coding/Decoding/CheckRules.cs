using CcsrSim.Simd;

namespace CcsrSim.Coding.Decoding;

/// <summary>A check node's magnitude: measure each input, combine the measures of all the others, and convert back.</summary>
internal interface ICheckRule<V>
    where V : unmanaged, IVector<V>
{
    /// <summary>
    /// The measure of the surest input there can be. Every combination starts from it, which limits the messages.
    /// </summary>
    static abstract V Surest { get; }

    /// <summary>Whether the rule is only a few instructions, so that unrolling a row pays.</summary>
    static abstract bool IsShort { get; }

    static abstract V Measure(V input);
    static abstract V Combine(V a, V b);
    static abstract V Magnitude(V others, V correction);
}

/// <summary>max(min |x| - offset, 0).</summary>
internal readonly struct OffsetMinSum<V, TLanes> : ICheckRule<V>
    where V : unmanaged, IVector<V>
    where TLanes : struct, ILanes<V>
{
    public static bool IsShort => true;
    public static V Surest
    {
        [MethodImpl(Inline)]
        get => TLanes.Largest;
    }

    [MethodImpl(Inline)]
    public static V Measure(V input) => TLanes.Abs(input);

    [MethodImpl(Inline)]
    public static V Combine(V a, V b) => TLanes.Min(a, b);

    [MethodImpl(Inline)]
    public static V Magnitude(V others, V correction) => TLanes.LessOffset(others, correction);
}

/// <summary>scale · min |x|.</summary>
internal readonly struct NormalizedMinSum<V, TLanes> : ICheckRule<V>
    where V : unmanaged, IVector<V>
    where TLanes : struct, ILanes<V>
{
    public static bool IsShort => true;
    public static V Surest
    {
        [MethodImpl(Inline)]
        get => TLanes.Largest;
    }

    [MethodImpl(Inline)]
    public static V Measure(V input) => TLanes.Abs(input);

    [MethodImpl(Inline)]
    public static V Combine(V a, V b) => TLanes.Min(a, b);

    [MethodImpl(Inline)]
    public static V Magnitude(V others, V correction) => TLanes.Scaled(others, correction);
}

/// <summary>
/// tanh(m/2) = Π tanh(|x|/2), worked in the probability p = 1 / (1 + e^|x|) that an input is wrong. In float32 tanh rounds
/// to 1 from an LLR of 17, while p keeps its precision.
/// </summary>
internal readonly struct SumProduct<V> : ICheckRule<V>
    where V : unmanaged, IVector<V>
{
    /// <summary>Inputs are limited so that a product of two probabilities is never a slow denormal number.</summary>
    public const float Limit = 40;

    /// <summary>e^-40.</summary>
    public const float LeastDoubt = 4.248354e-18f;

    public static bool IsShort => false;
    public static V Surest
    {
        [MethodImpl(Inline)]
        get => LeastDoubt;
    }

    [MethodImpl(Inline)]
    public static V Measure(V input) => 1f / (VectorMath<V>.Exp(V.Min(VectorMath<V>.Abs(input), Limit)) + 1f);

    [MethodImpl(Inline)]
    public static V Combine(V a, V b) => a + b - (a + a) * b;

    [MethodImpl(Inline)]
    public static V Magnitude(V others, V correction) => VectorMath<V>.Log((1f - others) / others);
}
