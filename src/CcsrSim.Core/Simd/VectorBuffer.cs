using System.Runtime.InteropServices;

namespace CcsrSim.Simd;

/// <summary>Zeroed memory that starts on a cache line and never moves, seen as vectors, floats or 64-bit words.</summary>
internal readonly unsafe struct VectorBuffer<V>
    where V : unmanaged, IVector<V>
{
    private const int CacheLine = 64;
    private readonly int vectors;

    /// <summary>Allocates at least <paramref name="floats"/> lanes, in whole blocks.</summary>
    public VectorBuffer(int floats)
    {
        vectors = Block.RoundUp(floats) / V.Count;
        Storage = GC.AllocateArray<float>(Length + Block.Size, pinned: true);
        Pointer = (V*)((Marshal.UnsafeAddrOfPinnedArrayElement(Storage, 0) + CacheLine - 1) & -CacheLine);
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
    private float[] Storage { get; }

    public static VectorBuffer<V> OfVectors(int vectors) => new(checked(vectors * V.Count));
}
