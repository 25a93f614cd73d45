using System.Collections.Concurrent;
using System.Text;
using CcsrSim.Statistics;

namespace CcsrSim.Simulation.Scheduling;

/// <summary>
/// Every count that is known, by scenario and trial range. Resuming, extending and merging all mean the same: use what is
/// here, and compute what is missing. Any thread may call it.
/// </summary>
internal sealed class CountCache
{
    private readonly ConcurrentDictionary<UInt128, ScenarioCounts> scenarios = [];

    public int Count => scenarios.Sum(scenario => scenario.Value.Count);

    /// <summary>Whether release 1.0.0 counted some of it.</summary>
    public bool HasInherited => scenarios.Any(scenario => scenario.Value.IsInherited);

    /// <summary>Whether any piece from another run has been handed out.</summary>
    public bool HasBeenUseful { get; private set; }

    public void Add(UInt128 scenario, Piece piece) =>
        Add(
            new(scenario, piece.Range, piece.Seconds, Encoding.ASCII.GetBytes(piece.Tally.ToString()), IsNew: true),
            isSaved: false
        );

    /// <summary>Adds a piece, which replaces those that it contains.</summary>
    public void Add(StoredPiece piece, bool isSaved) => scenarios.GetOrAdd(piece.Scenario, _ => new()).Add(piece, isSaved);

    public bool Covers(StoredPiece piece) => Find(piece.Scenario)?.Covers(piece) ?? false;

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
        List<bool> holding =
        [
            .. from piece in Superseded(scenario)?.All() ?? []
            let tally = piece.Parsed
            where tally is not null
            select scenario.Superseded!.StillHold(tally),
        ];
        return (Find(scenario.Key) is { IsInherited: true } || holding.Contains(true), holding.Contains(false));
    }

    /// <summary>
    /// The pieces added since the last call, or all of them; in either case in an order that adds up to the same cache.
    /// </summary>
    public List<StoredPiece> TakeForSaving(bool all) =>
        [.. scenarios.SelectMany(scenario => scenario.Value.TakeForSaving(all)).OrderByDescending(piece => piece.Range.Count)];

    /// <summary>Gives up the pieces, once they are saved and no more will be asked for.</summary>
    public void Release() => scenarios.Clear();

    private ScenarioCounts? Find(UInt128 key) => scenarios.GetValueOrDefault(key);

    private ScenarioCounts? Superseded(Scenario scenario) =>
        scenario.Superseded is { } old && Find(old.Key) is { IsInherited: true } counts ? counts : null;

    private List<StoredPiece> Candidates(Scenario scenario, long trial) =>
        [.. Find(scenario.Key)?.InStageOf(trial) ?? [], .. Superseded(scenario)?.InStageOf(trial) ?? []];
}
