using System.Runtime.InteropServices;

namespace CcsrSim.Simd;

/// <summary>Zeroed memory that starts on a cache line and never moves, seen as vectors, floats or 64-bit words.</summary>
internal readonly struct VectorBuffer<V> where V : unmanaged, IVector<V>
{
    private const int CacheLine = 64;
    private readonly float[] storage;
    private readonly int start;

    /// <summary>Allocates at least <paramref name="floats"/> lanes, in whole blocks.</summary>
    public VectorBuffer(int floats)
    {
        Length = Block.RoundUp(floats);
        storage = GC.AllocateArray<float>(Length + Block.Size, pinned: true);
        start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(storage, 0) & (CacheLine - 1)) / sizeof(float);
    }

    /// <summary>The number of floats.</summary>
    public int Length { get; }

    public Span<float> Floats
    {
        [MethodImpl(Inline)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(storage), start), Length);
    }

    public Span<V> Vectors { [MethodImpl(Inline)] get => MemoryMarshal.Cast<float, V>(Floats); }

    public Span<ulong> Words { [MethodImpl(Inline)] get => MemoryMarshal.Cast<float, ulong>(Floats); }

    public unsafe V* Pointer { [MethodImpl(Inline)] get => (V*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(Floats)); }

    public static VectorBuffer<V> OfVectors(int vectors) => new(checked(vectors * V.Count));
}
