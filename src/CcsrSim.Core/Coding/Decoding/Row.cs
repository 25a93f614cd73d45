using CcsrSim.Simd;

namespace CcsrSim.Coding.Decoding;

/// <summary>A cursor on one row of the matrix, with all that its update reads and writes.</summary>
internal unsafe struct Row<V>
    where V : unmanaged, IVector<V>
{
    /// <summary>All ones, but for the lanes of new frames, whose stored messages are another frame's and count as zero.</summary>
    public V Continuing;

    /// <summary>The offset or the scale, in the check rule's own form.</summary>
    public V Correction;

    public byte* Posteriors;

    /// <summary>The posteriors as they were when the iteration began. Only the flooding schedule reads them.</summary>
    public byte* Snapshot;

    /// <summary>For each edge, the byte offset of its column in the posteriors.</summary>
    public uint* Columns;

    /// <summary>For each edge of one row, its limit.</summary>
    public int* Limits;

    /// <summary>For each edge, the check's last message.</summary>
    public V* Messages;

    /// <summary>Room for the edges of one row.</summary>
    public Edge<V>* Scratch;

    [MethodImpl(Inline)]
    public void Advance(nint edges)
    {
        Columns += edges;
        Messages += edges;
    }
}

/// <summary>What the way back along a row needs to know from the way forward.</summary>
internal struct Edge<V>
    where V : unmanaged, IVector<V>
{
    public V Input,
        Measure,
        Before;
}
