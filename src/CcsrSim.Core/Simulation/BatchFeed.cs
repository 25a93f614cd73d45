using CcsrSim.Statistics;

namespace CcsrSim.Simulation;

/// <summary>Deals out a source's batches trial by trial, and returns each batch when its last trial has ended.</summary>
internal sealed class BatchFeed(Scenario scenario, ITrialSource source)
{
    private readonly Stack<Batch> spare = [];
    private Batch? current;
    private long next;
    private bool exhausted;

    /// <summary>The next trial and its batch, or null once the source has run dry.</summary>
    [MethodImpl(Kernel)]
    public Batch? Next(out long trial)
    {
        if (!exhausted && (current is null || next == current.Range.End))
            Open();
        trial = next++;
        return current;
    }

    [MethodImpl(Kernel)]
    public void Finish(Batch batch, in TrialScore score)
    {
        score.AddTo(batch.Tally);
        if (--batch.Unfinished > 0)
            return;
        source.Complete(batch.Range, batch.Tally.Take());
        spare.Push(batch);
    }

    private void Open()
    {
        if (source.Take() is not TrialRange range)
        {
            (current, exhausted) = (null, true);
            return;
        }
        int rounds = scenario.Shape.Rounds;
        double largestCount = scenario.Importance
            ? double.PositiveInfinity
            : 2.0 * rounds * Math.Max(scenario.Link.SentBits, scenario.Link.Decoder.Iterations);
        current = spare.TryPop(out Batch? used) ? used : new(new(rounds, largestCount, scenario.Shape.NeedsRoundSums));
        (current.Range, current.Unfinished, next) = (range, range.Count, range.Start);
    }

    public sealed class Batch(TallyBuilder tally)
    {
        public readonly TallyBuilder Tally = tally;
        public TrialRange Range;
        public long Unfinished;
    }
}
