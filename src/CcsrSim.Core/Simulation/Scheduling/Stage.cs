namespace CcsrSim.Simulation.Scheduling;

/// <summary>The trials between two tests of the stop rule: which are done, and which have still to be handed out.</summary>
internal sealed class Stage
{
    private readonly TrialRange mine;
    private readonly Queue<TrialRange> gaps = [];
    private readonly List<Piece> done = [];
    private TrialRange gap;

    /// <param name="mine">The trials of the stage that this machine is to run.</param>
    /// <param name="known">Pieces of those, in order.</param>
    public Stage(long end, TrialRange mine, List<Piece> known)
    {
        (End, this.mine) = (end, mine);
        long next = mine.Start;
        foreach (Piece piece in known)
        {
            if (next < piece.Range.Start)
                gaps.Enqueue(new(next, piece.Range.Start));
            next = piece.Range.End;
            Add(piece);
        }
        if (next < mine.End)
            gaps.Enqueue(new(next, mine.End));
    }

    public long End { get; }

    public IReadOnlyList<Piece> Done => done;

    public bool IsComplete => mine.Count == 0 || (done.Count == 1 && done[0].Range == mine);

    public TrialRange? Take(long most)
    {
        if (gap.Count == 0 && !gaps.TryDequeue(out gap))
            return null;
        var batch = new TrialRange(gap.Start, Math.Min(gap.End, gap.Start + most));
        gap = gap with { Start = batch.End };
        return batch;
    }

    /// <summary>Adds a piece, and returns it joined with the neighbours that it touches.</summary>
    public Piece Add(Piece piece)
    {
        Piece? before = done.Find(other => other.Range.End == piece.Range.Start),
            after = done.Find(other => other.Range.Start == piece.Range.End);
        done.RemoveAll(other => ReferenceEquals(other, before) || ReferenceEquals(other, after));
        piece = before?.Then(piece) ?? piece;
        done.Add(after is null ? piece : piece.Then(after));
        return done[^1];
    }
}
