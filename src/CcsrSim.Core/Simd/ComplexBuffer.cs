using System.Numerics;

namespace CcsrSim.Simd;

/// <summary>Complex numbers as all the real parts and then all the imaginary parts, each padded to whole blocks.</summary>
internal readonly struct ComplexBuffer<V>(VectorBuffer<V> both)
    where V : unmanaged, IVector<V>
{
    private readonly int padded = both.Length / 2;

    public ComplexBuffer(int count)
        : this(new VectorBuffer<V>(2 * Block.RoundUp(count))) { }

    public VectorBuffer<V> Both
    {
        [MethodImpl(Inline)]
        get;
    } = both;

    public Span<float> Re
    {
        [MethodImpl(Inline)]
        get => Both.Floats[..padded];
    }

    public Span<float> Im
    {
        [MethodImpl(Inline)]
        get => Both.Floats[padded..];
    }

    public Span<V> ReVectors
    {
        [MethodImpl(Inline)]
        get => Both.Vectors[..(padded / V.Count)];
    }

    public Span<V> ImVectors
    {
        [MethodImpl(Inline)]
        get => Both.Vectors[(padded / V.Count)..];
    }

    public Complex this[int index]
    {
        [MethodImpl(Inline)]
        get => new(Re[index], Im[index]);
        [MethodImpl(Inline)]
        set => (Re[index], Im[index]) = ((float)value.Real, (float)value.Imaginary);
    }

    /// <summary>Writes |z|² of each number.</summary>
    [MethodImpl(Kernel)]
    public void PowersInto(Span<V> powers)
    {
        Span<V> re = ReVectors,
            im = ImVectors;
        for (int i = 0; i < re.Length; i++)
            powers[i] = re[i] * re[i] + im[i] * im[i];
    }
}
