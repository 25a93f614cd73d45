using System.Diagnostics;
using CcsrSim.Coding.Decoding;
using CcsrSim.Statistics;

namespace CcsrSim.Simulation.Scheduling;

/// <summary>
/// One scenario, run until its stop rule is met. The rule sees only whole stages, in order, so where it stops does not depend on
/// which thread ran what. The scheduler's lock guards an instance.
/// </summary>
internal sealed class Measurement(Scenario scenario, StopRule stop, Share share, CountCache cache)
{
    public const string TimeLimit = "maxSeconds";
    private readonly StopRule rule = stop.ForShare(share.Count);
    private readonly long batchSize = BatchSizeFor(scenario);
    private readonly List<Stage> open = [];
    private Tally decided = Tally.Empty(scenario.Shape.Rounds);
    private double decidedSeconds;
    private long decidedEnd,
        openEnd,
        lastReport;
    private double predictedEnd = stop.MinTrials;
    private volatile string? stopReason;
    private int workers;

    public Scenario Scenario => scenario;

    /// <summary>Null while it is under way.</summary>
    public string? StopReason => stopReason;

    /// <summary>The counts. Until the rule is met, or if time ends it, they include the finished parts of later stages.</summary>
    public Tally Tally => Undecided.Aggregate(decided, (sum, piece) => sum + piece.Tally);

    public double Seconds => decidedSeconds + Undecided.Sum(piece => piece.Seconds);

    /// <summary>The trials that were simulated now, rather than found in the cache.</summary>
    public long NewTrials { get; private set; }

    /// <summary>The threads that are working on it.</summary>
    public int Workers
    {
        get => workers;
        set => (lastReport, workers) = (workers == 0 ? Stopwatch.GetTimestamp() : lastReport, value);
    }

    /// <summary>A guess at how much of it is done, from 0 to 1.</summary>
    public double Progress =>
        StopReason is not null
            ? 1
            : Math.Min(
                0.99,
                Math.Max(
                    (decidedEnd + (double)Undecided.Sum(piece => piece.Range.Count) * share.Count) / predictedEnd,
                    Seconds / rule.MaxSeconds ?? 0
                )
            );

    private IEnumerable<Piece> Undecided => open.SelectMany(stage => stage.Done);

    /// <summary>Takes in what the cache holds, which may be all that is needed.</summary>
    public void Start() => Advance();

    /// <param name="speculate">Whether to hand out trials that will probably not be needed, which is better than an idle core.</param>
    public TrialRange? Take(bool speculate)
    {
        double likelyNeeded = Math.Max(rule.MinTrials, Math.Min(0.9 * predictedEnd, 4.0 * decidedEnd));
        for (int i = 0; StopReason is null; i++)
        {
            if (i == open.Count && (openEnd >= Math.Min(rule.MaxTrials, likelyNeeded * (speculate ? 2 : 1))))
                break;
            if ((i < open.Count ? open[i] : OpenStage()).Take(batchSize) is TrialRange batch)
                return batch;
        }
        return null;
    }

    public void Record(TrialRange batch, Tally tally)
    {
        if (StopReason is not null)
            return;
        long now = Stopwatch.GetTimestamp();
        double seconds = Stopwatch.GetElapsedTime(lastReport, now).TotalSeconds;
        lastReport = now;
        NewTrials += batch.Count;
        cache.Add(scenario.Key, open.First(stage => batch.Start < stage.End).Add(new(batch, tally, seconds)));
        Advance();
    }

    /// <summary>
    /// About a fifth of a second of the slowest trials: little is lost to a kill, and the scheduler is seldom asked.
    /// </summary>
    private static long BatchSizeFor(Scenario scenario)
    {
        LinkSettings link = scenario.Link;
        double taps = link.Channel.Profile.Delays.Length;
        double sending = link.Ofdm.CyclicPrefix is null
            ? link.SentBits * (2 + taps / 10)
            : Math.Max(link.Symbols, link.Ofdm.Subcarriers) * 20 * taps;
        double perEdge = link.Decoder.Precision == DecoderPrecision.EightBit ? 0.06 : 1;
        double nanoseconds =
            scenario.Shape.Rounds * (sending + (double)(link.Code?.Matrix.Ones ?? 0) * link.Decoder.Iterations * perEdge);
        return (long)Math.Clamp(2e8 / nanoseconds, 4, 1 << 16);
    }

    private void Advance()
    {
        while (StopReason is null && (open.Count > 0 ? open[0] : OpenStage()) is { IsComplete: true } stage)
        {
            open.RemoveAt(0);
            foreach (Piece piece in stage.Done)
                (decided, decidedSeconds) = (decided + piece.Tally, decidedSeconds + piece.Seconds);
            decidedEnd = stage.End;
            if (rule.Reason(decided, scenario.Shape, decidedEnd) is string reason)
            {
                open.Clear();
                stopReason = reason;
            }
            else if (decidedEnd >= rule.MinTrials)
            {
                predictedEnd = rule.PredictTrials(decided, scenario.Shape, decidedEnd);
            }
        }
        if (StopReason is null && Seconds >= rule.MaxSeconds)
            stopReason = TimeLimit;
    }

    private Stage OpenStage()
    {
        long end = Math.Min(StageGrid.EndAfter(openEnd), openEnd < rule.MinTrials ? rule.MinTrials : rule.MaxTrials);
        TrialRange mine = share.Of(new(openEnd, end));
        List<Piece> known = cache.Within(scenario, mine);
        var stage = new Stage(end, mine, known);
        // Shards' slices that have just been joined are stored as one.
        foreach (Piece joined in stage.Done.Where(piece => !known.Contains(piece)))
            cache.Add(scenario.Key, joined);
        open.Add(stage);
        openEnd = end;
        return stage;
    }
}
