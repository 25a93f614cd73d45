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

/// <summary>The stored pieces of one scenario, by stage. It has its own lock, so threads on other scenarios never wait.</summary>
internal sealed class ScenarioCounts
{
    private readonly Lock gate = new();
    private readonly Dictionary<long, List<StoredPiece>> stages = [];
    private HashSet<StoredPiece>? unsaved;

    public bool IsInherited { get; private set; }

    public int Count { get; private set; }

    /// <summary>Adds a piece, which replaces those that it contains.</summary>
    public void Add(StoredPiece piece, bool isSaved)
    {
        lock (gate)
        {
            long stage = StageGrid.EndAfter(piece.Range.Start);
            List<StoredPiece> pieces = stages.GetValueOrDefault(stage) ?? (stages[stage] = new(1));
            for (int i = pieces.Count - 1; i >= 0; i--)
            {
                if (!piece.Range.Contains(pieces[i].Range))
                    continue;
                unsaved?.Remove(pieces[i]);
                pieces.RemoveAt(i);
                Count--;
            }
            pieces.Add(piece);
            Count++;
            IsInherited |= piece.IsInherited;
            if (!isSaved)
                (unsaved ??= new(ReferenceEqualityComparer.Instance)).Add(piece);
        }
    }

    /// <summary>Whether it already knows all that this piece would tell it.</summary>
    public bool Covers(StoredPiece piece)
    {
        lock (gate)
        {
            return (IsInherited || !piece.IsInherited)
                && stages.TryGetValue(StageGrid.EndAfter(piece.Range.Start), out List<StoredPiece>? pieces)
                && pieces.Exists(known => known.Range.Contains(piece.Range));
        }
    }

    public List<StoredPiece> InStageOf(long trial)
    {
        lock (gate)
            return [.. stages.GetValueOrDefault(StageGrid.EndAfter(trial)) ?? []];
    }

    public List<StoredPiece> All()
    {
        lock (gate)
            return [.. stages.Values.SelectMany(stage => stage)];
    }

    /// <summary>The pieces added since the last call, or all of them.</summary>
    public IEnumerable<StoredPiece> TakeForSaving(bool all)
    {
        lock (gate)
        {
            IEnumerable<StoredPiece> pieces = all ? All() : unsaved ?? Enumerable.Empty<StoredPiece>();
            unsaved = null;
            return IsInherited ? pieces.Select(piece => piece with { IsInherited = true }) : pieces;
        }
    }
}
