namespace CcsrSim.Coding.Puncturing;

/// <summary>
/// Belief propagation without noise: a check with one unknown bit gives that bit. What it cannot reach, no iterative decoder
/// learns anything about at any SNR.
/// </summary>
internal sealed class Peeling
{
    private readonly ParityCheckMatrix matrix;
    private readonly bool[] known;
    private readonly int[] pending;

    /// <summary>For each row, the number of its unknown columns and their XOR, which names the last of them.</summary>
    private readonly (int Count, int Xor)[] unknowns,
        atStart;

    public Peeling(ParityCheckMatrix matrix)
    {
        this.matrix = matrix;
        known = new bool[matrix.Columns];
        pending = new int[matrix.Columns];
        atStart = [.. matrix.Rows.Select(row => (row.Length, row.Aggregate((xor, column) => xor ^ column)))];
        unknowns = new (int, int)[atStart.Length];
        Reset();
    }

    /// <summary>Forgets all but the bits that a check of their own fixes at zero.</summary>
    [MethodImpl(Kernel)]
    public void Reset()
    {
        Array.Clear(known);
        atStart.CopyTo(unknowns, 0);
        foreach ((int count, int column) in atStart)
        {
            if (count == 1)
                Receive(column);
        }
    }

    public bool Knows(int column) => known[column];

    /// <summary>Learns a column and all that follows from it. False if it was known already.</summary>
    [MethodImpl(Kernel)]
    public bool Receive(int column)
    {
        if (known[column])
            return false;
        known[column] = true;
        pending[0] = column;
        for (int count = 1; count > 0;)
        {
            int learnt = pending[--count];
            foreach (int row in matrix.RowsOf(learnt))
            {
                ref (int Count, int Xor) left = ref unknowns[row];
                left.Xor ^= learnt;
                if (--left.Count == 1 && !known[left.Xor])
                {
                    known[left.Xor] = true;
                    pending[count++] = left.Xor;
                }
            }
        }
        return true;
    }
}
