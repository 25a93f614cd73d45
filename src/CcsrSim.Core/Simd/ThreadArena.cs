using System.Runtime.InteropServices;

namespace CcsrSim.Simd;

/// <summary>
/// Memory for what one thread writes, far from every other thread's. A cache line apart is not enough: the prefetcher runs on
/// from one buffer into the next, and between cores that share no cache that costs more than the second core gives.
/// </summary>
internal static class ThreadArena
{
    private const int CacheLine = 64,
        Gap = 32 << 10,
        ChunkBytes = 256 << 10;

    [ThreadStatic]
    private static (object? Owner, nint Next, nint End) chunk;

    /// <summary>Zeroed bytes that start on a cache line, and stay in place while their owner is reachable.</summary>
    public static (object Owner, nint Address) Allocate(long bytes)
    {
        // The spare line keeps buffers whose size is a power of two off each other's cache sets.
        nint size = (nint)((bytes + 2 * CacheLine - 1) & -CacheLine);
        if (size > ChunkBytes / 4)
            return Isolated(size);
        if (chunk.End - chunk.Next < size)
        {
            (object owner, nint start) = Isolated(ChunkBytes);
            chunk = (owner, start, start + ChunkBytes);
        }
        chunk.Next += size;
        return (chunk.Owner!, chunk.Next - size);
    }

    private static (object, nint) Isolated(nint size)
    {
        ulong[] storage = GC.AllocateArray<ulong>(checked((int)((size + 2 * Gap) / sizeof(ulong))), pinned: true);
        return (storage, (Marshal.UnsafeAddrOfPinnedArrayElement(storage, 0) + Gap) & -CacheLine);
    }
}
