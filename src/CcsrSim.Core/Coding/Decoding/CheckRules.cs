using System.Runtime.InteropServices;
using CcsrSim.Simd;

namespace CcsrSim.Coding.Decoding;

/// <summary>A check node's rule: measure each input, combine the measures of all the others, and make a message.</summary>
internal interface ICheckRule<V>
    where V : unmanaged, IVector<V>
{
    /// <summary>The measure of the surest input there can be, from which a combination starts.</summary>
    static abstract V Surest { get; }

    /// <summary>Whether the rule is a min-sum, which is so short that unrolling a row pays.</summary>
    static abstract bool IsMinSum { get; }

    static abstract V Measure(V input);
    static abstract V Combine(V a, V b);

    /// <summary>The XOR of a row's inputs, in the form that <see cref="Message"/> takes.</summary>
    static abstract V Parity(V inputs);

    /// <summary>The offset or scale of the settings, in the form that <see cref="Message"/> takes.</summary>
    static abstract V Correction(DecoderSettings settings);

    static abstract V Message(V others, V input, V parity, V correction);
}

/// <summary>A rule whose messages depend on the least of the other inputs.</summary>
internal interface IMinSum<V, TLanes> : ICheckRule<V>
    where V : unmanaged, IVector<V>
    where TLanes : struct, ILanes<V>
{
    static bool ICheckRule<V>.IsMinSum => true;
    static V ICheckRule<V>.Surest
    {
        [MethodImpl(Inline)]
        get => TLanes.Largest;
    }

    [MethodImpl(Inline)]
    static V ICheckRule<V>.Measure(V input) => TLanes.Abs(input);

    [MethodImpl(Inline)]
    static V ICheckRule<V>.Combine(V a, V b) => TLanes.Min(a, b);

    [MethodImpl(Inline)]
    static V ICheckRule<V>.Parity(V inputs) => TLanes.FirmSigns(inputs);

    static V ICheckRule<V>.Correction(DecoderSettings settings) => TLanes.Correction(settings);
}

/// <summary>max(min |x| - offset, 0).</summary>
internal readonly struct OffsetMinSum<V, TLanes> : IMinSum<V, TLanes>
    where V : unmanaged, IVector<V>
    where TLanes : struct, ILanes<V>
{
    [MethodImpl(Inline)]
    public static V Message(V others, V input, V parity, V correction) =>
        TLanes.WithSignOf(parity ^ input, TLanes.LessOffset(others, correction));
}

/// <summary>
/// Offset min-sum in 8 bits, on a processor that can look up 64 bytes at once. Five bits of the index are the least input and
/// the sixth is the sign, so one instruction applies both the offset and the sign.
/// </summary>
internal readonly struct TabledOffsetMinSum : IMinSum<Simd512, Int8Lanes<Simd512>>
{
    private const byte Negative = 32;

    [MethodImpl(Inline)]
    public static Simd512 Parity(Simd512 inputs) => Simd512.FlagUnlessNegative(inputs, Negative);

    public static Simd512 Correction(DecoderSettings settings)
    {
        var format = new Int8Format(settings);
        Span<sbyte> table = stackalloc sbyte[2 * Negative];
        for (int least = 0; least < Negative; least++)
            (table[least], table[least + Negative]) = ((sbyte)format.Corrected(least), (sbyte)-format.Corrected(least));
        return MemoryMarshal.Cast<sbyte, Simd512>(table)[0];
    }

    [MethodImpl(Inline)]
    public static Simd512 Message(Simd512 others, Simd512 input, Simd512 parity, Simd512 correction) =>
        Simd512.LookUpBytes(correction, Simd512.Xor(Parity(input), others, parity));
}

/// <summary>scale · min |x|.</summary>
internal readonly struct NormalizedMinSum<V, TLanes> : IMinSum<V, TLanes>
    where V : unmanaged, IVector<V>
    where TLanes : struct, ILanes<V>
{
    [MethodImpl(Inline)]
    public static V Message(V others, V input, V parity, V correction) =>
        TLanes.WithSignOf(parity ^ input, TLanes.Scaled(others, correction));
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

    public static bool IsMinSum => false;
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
    public static V Parity(V inputs) => inputs;

    public static V Correction(DecoderSettings settings) => default;

    [MethodImpl(Inline)]
    public static V Message(V others, V input, V parity, V correction) =>
        Float32Lanes<V>.WithSignOf(parity ^ input, VectorMath<V>.Log((1f - others) / others));
}
