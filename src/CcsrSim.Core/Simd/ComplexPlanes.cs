namespace CcsrSim.Simd;

/// <summary>Complex buffers of one length that lie one after another, such as one for each antenna.</summary>
internal readonly unsafe struct ComplexPlanes<V>
    where V : unmanaged, IVector<V>
{
    public readonly VectorBuffer<V> All;
    public readonly ComplexBuffer<V>[] Planes;

    /// <summary>In the real or the imaginary half of a plane.</summary>
    public readonly nint Vectors;

    public ComplexPlanes(int planes, int length)
    {
        VectorBuffer<V> all = All = new(checked(2 * planes * Block.RoundUp(length)));
        Planes = [.. Enumerable.Range(0, planes).Select(plane => new ComplexBuffer<V>(all.Part(plane, planes)))];
        Vectors = Block.RoundUp(length) / V.Count;
    }

    /// <summary>One vector of a plane, with no check of the bounds.</summary>
    public ComplexVector<V> this[nint plane, nint vector]
    {
        [MethodImpl(Inline)]
        get
        {
            V* re = All.Pointer + 2 * plane * Vectors + vector;
            return new(*re, re[Vectors]);
        }
        [MethodImpl(Inline)]
        set
        {
            V* re = All.Pointer + 2 * plane * Vectors + vector;
            *re = value.Re;
            re[Vectors] = value.Im;
        }
    }
}
