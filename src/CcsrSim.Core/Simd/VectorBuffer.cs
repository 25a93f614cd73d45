using System.Runtime.InteropServices;

namespace CcsrSim.Simd;

/// <summary>Zeroed memory in the creating thread's <see cref="ThreadArena"/>, seen as vectors, floats or 64-bit words.</summary>
internal readonly unsafe struct VectorBuffer<V>
    where V : unmanaged, IVector<V>
{
    private readonly int vectors;

    /// <summary>Allocates at least <paramref name="floats"/> lanes, in whole blocks.</summary>
    public VectorBuffer(int floats)
    {
        vectors = Block.RoundUp(floats) / V.Count;
        (Owner, nint address) = ThreadArena.Allocate((long)vectors * sizeof(V));
        Pointer = (V*)address;
    }

    private VectorBuffer(object owner, V* pointer, int vectors)
    {
        (Owner, this.vectors) = (owner, vectors);
        Pointer = pointer;
    }

    public V* Pointer
    {
        [MethodImpl(Inline)]
        get;
    }

    /// <summary>The number of floats.</summary>
    public int Length
    {
        [MethodImpl(Inline)]
        get => vectors * V.Count;
    }

    public Span<V> Vectors
    {
        [MethodImpl(Inline)]
        get => MemoryMarshal.CreateSpan(ref *Pointer, vectors);
    }

    public Span<float> Floats
    {
        [MethodImpl(Inline)]
        get => MemoryMarshal.CreateSpan(ref *(float*)Pointer, Length);
    }

    public Span<ulong> Words
    {
        [MethodImpl(Inline)]
        get => MemoryMarshal.CreateSpan(ref *(ulong*)Pointer, Length >>> 1);
    }

    /// <summary>Keeps the memory alive.</summary>
    private object Owner { get; }

    public static VectorBuffer<V> OfVectors(int vectors) => new(checked(vectors * V.Count));

    /// <summary>One of several equal parts of the same memory.</summary>
    public VectorBuffer<V> Part(int index, int parts) => new(Owner, Pointer + index * (vectors / parts), vectors / parts);
}
