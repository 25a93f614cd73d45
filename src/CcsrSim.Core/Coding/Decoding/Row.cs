using CcsrSim.Simd;

namespace CcsrSim.Coding.Decoding;

/// <summary>A cursor on one row of the matrix, with all that its update reads and writes.</summary>
internal unsafe struct Row<V> where V : unmanaged, IVector<V>
{
    /// <summary>All ones, but for the lanes of new frames, whose stored messages are another frame's and count as zero.</summary>
    public V Continuing;

    /// <summary>The offset or scale of the check rule.</summary>
    public V Correction;

    public byte* Posteriors;

    /// <summary>The posteriors as they were when the iteration began. Only the flooding schedule reads them.</summary>
    public byte* Snapshot;

    /// <summary>For each edge, the byte offset of its column in the posteriors.</summary>
    public uint* Columns;

    /// <summary>For each edge, the check's last message.</summary>
    public V* Messages;

    [MethodImpl(Inline)]
    public void Advance(nint edges)
    {
        Columns += edges;
        Messages += edges;
    }
}
