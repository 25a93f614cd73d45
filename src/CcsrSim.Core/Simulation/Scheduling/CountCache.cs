using System.Text;
using CcsrSim.Statistics;

namespace CcsrSim.Simulation.Scheduling;

/// <summary>A piece as it is kept, with its tally as text, which is far smaller.</summary>
/// <param name="IsNew">Whether this run made it.</param>
internal sealed record StoredPiece(UInt128 Scenario, TrialRange Range, double Seconds, byte[] Tally, bool IsNew = false);

/// <summary>
/// Every count that is known, by scenario and trial range. Resuming, extending and merging all mean the same: use what is
/// here, and compute what is missing. Any thread may call it.
/// </summary>
internal sealed class CountCache
{
    private readonly Lock gate = new();
    private readonly Dictionary<(UInt128 Scenario, long StageEnd), List<StoredPiece>> stages = [];
    private readonly HashSet<StoredPiece> unsaved = new(ReferenceEqualityComparer.Instance);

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
            Count++;
            if (!isSaved)
                unsaved.Add(piece);
        }
    }

    /// <summary>Whether some piece already contains this one.</summary>
    public bool Covers(StoredPiece piece)
    {
        lock (gate)
            return stages
                .GetValueOrDefault(PlaceOf(piece.Scenario, piece.Range))
                ?.Exists(known => known.Range.Contains(piece.Range))
                ?? false;
    }

    /// <summary>Pieces that lie within a range and do not overlap, in order.</summary>
    public List<Piece> Within(Scenario scenario, TrialRange range)
    {
        lock (gate)
        {
            List<Piece> found = [];
            if (!stages.TryGetValue(PlaceOf(scenario.Key, range), out List<StoredPiece>? pieces))
                return found;
            foreach (StoredPiece stored in pieces.OrderBy(piece => piece.Range.Start).ThenByDescending(piece => piece.Range.End))
            {
                if (
                    range.Contains(stored.Range)
                    && (found.Count == 0 || found[^1].Range.End <= stored.Range.Start)
                    && Tally.Parse(Encoding.ASCII.GetString(stored.Tally)) is Tally tally
                    && tally.Rounds == scenario.Shape.Rounds
                    && tally.TrialCount == stored.Range.Count
                )
                {
                    found.Add(new(stored.Range, tally, stored.Seconds));
                    HasBeenUseful |= !stored.IsNew;
                }
            }
            return found;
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
                .. (all ? stages.Values.SelectMany(stage => stage) : unsaved).OrderByDescending(piece => piece.Range.Count),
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

    private static (UInt128, long) PlaceOf(UInt128 scenario, TrialRange range) => (scenario, StageGrid.EndAfter(range.Start));
}
