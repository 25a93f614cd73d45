using System.Runtime.InteropServices;

namespace CcsrSim.Simd;

/// <summary>
/// Values that a running thread writes, in its <see cref="ThreadArena"/>. Fields and arrays will not do for them, because the
/// garbage collector packs the objects of all threads together.
/// </summary>
internal readonly unsafe struct ThreadBuffer<T>
    where T : unmanaged
{
    public ThreadBuffer(int length)
    {
        (Owner, nint address) = ThreadArena.Allocate((long)length * sizeof(T));
        Pointer = (T*)address;
        Length = length;
    }

    public T* Pointer
    {
        [MethodImpl(Inline)]
        get;
    }

    public int Length
    {
        [MethodImpl(Inline)]
        get;
    }

    public Span<T> Span
    {
        [MethodImpl(Inline)]
        get => MemoryMarshal.CreateSpan(ref *Pointer, Length);
    }

    /// <summary>The first value, for a buffer of one.</summary>
    public ref T Value
    {
        [MethodImpl(Inline)]
        get => ref *Pointer;
    }

    /// <summary>Keeps the memory alive.</summary>
    private object Owner { get; }

    public ref T this[int index]
    {
        [MethodImpl(Inline)]
        get => ref Span[index];
    }
}
