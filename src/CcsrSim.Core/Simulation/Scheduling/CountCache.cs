using System.Text;
using CcsrSim.Statistics;

namespace CcsrSim.Simulation.Scheduling;

/// <summary>A piece as it is kept, with its tally as text, which is far smaller.</summary>
/// <param name="IsNew">Whether this run made it.</param>
internal sealed record StoredPiece(UInt128 Scenario, TrialRange Range, double Seconds, byte[] Tally, bool IsNew = false)
{
    /// <summary>Whether release 1.0.0 counted some of its scenario's trials.</summary>
    public bool IsInherited { get; init; }

    public Tally? Parsed => Statistics.Tally.Parse(Encoding.ASCII.GetString(Tally));
}

/// <summary>
/// Every count that is known, by scenario and trial range. Resuming, extending and merging all mean the same: use what is
/// here, and compute what is missing. Any thread may call it.
/// </summary>
internal sealed class CountCache
{
    private readonly Lock gate = new();
    private readonly Dictionary<(UInt128 Scenario, long StageEnd), List<StoredPiece>> stages = [];
    private readonly HashSet<StoredPiece> unsaved = new(ReferenceEqualityComparer.Instance);

    /// <summary>The scenarios that release 1.0.0 counted trials of, each with the end of the last of those.</summary>
    private readonly Dictionary<UInt128, long> inherited = [];

    public bool HasInherited => inherited.Count > 0;

    public int Count { get; private set; }

    /// <summary>Whether any piece from another run has been handed out.</summary>
    public bool HasBeenUseful { get; private set; }

    public void Add(UInt128 scenario, Piece piece) =>
        Add(
            new(scenario, piece.Range, piece.Seconds, Encoding.ASCII.GetBytes(piece.Tally.ToString()), IsNew: true),
            isSaved: false
        );

    /// <summary>Adds a piece, which replaces those that it contains.</summary>
    public void Add(StoredPiece piece, bool isSaved)
    {
        lock (gate)
        {
            (UInt128, long) key = PlaceOf(piece.Scenario, piece.Range);
            List<StoredPiece> pieces = stages.TryGetValue(key, out List<StoredPiece>? known) ? known : stages[key] = new(1);
            for (int i = pieces.Count - 1; i >= 0; i--)
            {
                if (!piece.Range.Contains(pieces[i].Range))
                    continue;
                unsaved.Remove(pieces[i]);
                pieces.RemoveAt(i);
                Count--;
            }
            pieces.Add(piece);
            if (piece.IsInherited)
                inherited[piece.Scenario] = Math.Max(inherited.GetValueOrDefault(piece.Scenario), piece.Range.End);
            Count++;
            if (!isSaved)
                unsaved.Add(piece);
        }
    }

    /// <summary>Whether the cache already knows all that this piece would tell it.</summary>
    public bool Covers(StoredPiece piece)
    {
        lock (gate)
        {
            return (!piece.IsInherited || inherited.ContainsKey(piece.Scenario))
                && StageOf(piece.Scenario, piece.Range.Start).Exists(known => known.Range.Contains(piece.Range));
        }
    }

    /// <summary>Whether it may hold counts in the stage of this trial.</summary>
    public bool HasAny(Scenario scenario, long trial) => Candidates(scenario, trial).Count > 0;

    /// <summary>Pieces that lie within a range and do not overlap, in order.</summary>
    public List<Piece> Within(Scenario scenario, TrialRange range)
    {
        List<Piece> found = [];
        foreach (
            StoredPiece stored in Candidates(scenario, range.Start)
                .OrderBy(piece => piece.Range.Start)
                .ThenByDescending(piece => piece.Range.End)
        )
        {
            if (
                range.Contains(stored.Range)
                && (found.Count == 0 || found[^1].Range.End <= stored.Range.Start)
                && stored.Parsed is Tally tally
                && tally.Rounds == scenario.Shape.Rounds
                && tally.TrialCount == stored.Range.Count
                && (stored.Scenario == scenario.Key || scenario.Superseded!.StillHold(tally))
            )
            {
                found.Add(new(stored.Range, tally, stored.Seconds));
                if (!stored.IsNew)
                    HasBeenUseful = true;
            }
        }
        return found;
    }

    /// <summary>Whether release 1.0.0 left counts of a scenario that hold, and whether it left any that do not.</summary>
    public (bool Hold, bool SetAside) Inheritance(Scenario scenario)
    {
        lock (gate)
        {
            (bool hold, bool setAside) = (inherited.ContainsKey(scenario.Key), false);
            if (scenario.Superseded is not { } old)
                return (hold, setAside);
            for (long trial = 0; trial < inherited.GetValueOrDefault(old.Key); trial = StageGrid.EndAfter(trial))
            {
                foreach (Tally tally in StageOf(old.Key, trial).Select(piece => piece.Parsed).OfType<Tally>())
                    (hold, setAside) = old.StillHold(tally) ? (true, setAside) : (hold, true);
            }
            return (hold, setAside);
        }
    }

    /// <summary>
    /// The pieces added since the last call, or all of them; in either case in an order that adds up to the same cache.
    /// </summary>
    public List<StoredPiece> TakeForSaving(bool all)
    {
        lock (gate)
        {
            List<StoredPiece> pieces =
            [
                .. (all ? stages.Values.SelectMany(stage => stage) : unsaved)
                    .OrderByDescending(piece => piece.Range.Count)
                    .Select(piece => inherited.ContainsKey(piece.Scenario) ? piece with { IsInherited = true } : piece),
            ];
            unsaved.Clear();
            return pieces;
        }
    }

    /// <summary>Gives up the pieces, once they are saved and no more will be asked for.</summary>
    public void Release()
    {
        lock (gate)
        {
            stages.Clear();
            stages.TrimExcess();
            unsaved.TrimExcess();
            Count = 0;
        }
    }

    /// <summary>A copy, so that the pieces are parsed outside the lock.</summary>
    private List<StoredPiece> Candidates(Scenario scenario, long trial)
    {
        lock (gate)
        {
            return scenario.Superseded is { } old && inherited.ContainsKey(old.Key)
                ? [.. StageOf(scenario.Key, trial), .. StageOf(old.Key, trial)]
                : [.. StageOf(scenario.Key, trial)];
        }
    }

    private List<StoredPiece> StageOf(UInt128 scenario, long trial) =>
        stages.GetValueOrDefault((scenario, StageGrid.EndAfter(trial))) ?? [];

    private static (UInt128, long) PlaceOf(UInt128 scenario, TrialRange range) => (scenario, StageGrid.EndAfter(range.Start));
}
