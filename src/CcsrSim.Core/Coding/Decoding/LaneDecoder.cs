using System.Numerics;
using CcsrSim.Simd;

namespace CcsrSim.Coding.Decoding;

/// <summary>The vector LDPC decoder: it moves frames into lanes, iterates, and sees which of them have ended.</summary>
internal sealed unsafe class LaneDecoder<V, TLanes, TRule, TSchedule> : ILaneDecoder
    where V : unmanaged, IVector<V>
    where TLanes : struct, ILanes<V>
    where TRule : struct, ICheckRule<V>
    where TSchedule : struct, ISchedule
{
    private const int GroupBytes = 16;
    private readonly DecoderSettings settings;
    private readonly float stepsPerUnit;
    private readonly V correction;
    private readonly int positions;
    private readonly int[] informationPositions;
    private readonly EdgeTable edges;
    private readonly VectorBuffer<V> posteriors,
        snapshot,
        messages,
        staging,
        scratch,
        continuing;
    private readonly HardDecisions<V, TLanes> decisions;
    private readonly long[] startedAt;
    private long now,
        nextDeadline;
    private ulong busy;
    private bool anyLoaded;

    public LaneDecoder(LdpcCode code, DecoderSettings settings, int[] columnAt)
    {
        ParityCheckMatrix matrix = code.Matrix;
        this.settings = settings;
        stepsPerUnit = new Int8Format(settings).StepsPerUnit;
        correction = TRule.Correction(settings);
        positions = columnAt.Length;
        HashSet<int> information = [.. code.Encoder.InformationColumns];
        informationPositions = [.. Enumerable.Range(0, positions).Where(position => information.Contains(columnAt[position]))];
        edges = new(matrix, columnAt, sizeof(V), degree => TLanes.LimitFor(settings, degree));
        posteriors = VectorBuffer<V>.OfVectors(positions);
        snapshot = Floods ? VectorBuffer<V>.OfVectors(positions) : posteriors;
        staging = VectorBuffer<V>.OfVectors(positions);
        messages = VectorBuffer<V>.OfVectors(edges.Offsets.Length);
        scratch = VectorBuffer<V>.OfVectors(sizeof(Edge<V>) / sizeof(V) * matrix.Rows.Max(row => row.Length));
        continuing = VectorBuffer<V>.OfVectors(1);
        decisions = new(code, columnAt);
        startedAt = new long[Lanes];
    }

    public int Lanes => sizeof(V) / TLanes.Size;

    private static bool Floods => typeof(TSchedule) == typeof(Flooding);

    private static int LanesPerGroup => GroupBytes / TLanes.Size;

    public void Clear() => busy = 0;

    [MethodImpl(Kernel)]
    public void Load(int lane, ReadOnlySpan<float> llrs)
    {
        startedAt[lane] = now;
        (int group, int row) = Math.DivRem(lane, LanesPerGroup);
        TLanes.Stage(
            llrs[..positions],
            stepsPerUnit,
            (byte*)(staging.Pointer + row * (positions / LanesPerGroup)) + group * GroupBytes
        );
        Unsafe.InitBlock((byte*)continuing.Pointer + lane * TLanes.Size, 0, (uint)TLanes.Size);
        busy |= 1UL << lane;
        anyLoaded = true;
    }

    [MethodImpl(Kernel)]
    public ulong Step()
    {
        if (anyLoaded)
            TLanes.Unstage(staging.Pointer, positions / LanesPerGroup, continuing.Pointer, posteriors.Pointer);
        Iterate();
        *continuing.Pointer = V.Int(-1);
        anyLoaded = false;

        ulong ended = ++now >= nextDeadline ? OutOfIterations() : 0;
        if (ended == 0 && !settings.EarlyTermination)
            return 0;
        decisions.Take(posteriors.Pointer);
        if (settings.EarlyTermination)
            ended |= busy & ~decisions.FailingLanes(busy & ~ended);
        if (ended != 0)
            decisions.Pack();
        busy &= ~ended;
        return ended;
    }

    public ReadOnlySpan<ulong> Decisions(int lane) => decisions.Of(lane);

    public bool RestsOnZeros(int lane)
    {
        foreach (int position in informationPositions)
        {
            if (TLanes.IsZero(posteriors.Pointer + position, lane))
                return true;
        }
        return false;
    }

    public int Iterations(int lane) => (int)(now - startedAt[lane]);

    [MethodImpl(Kernel)]
    private void Iterate()
    {
        if (Floods)
            posteriors.Floats.CopyTo(snapshot.Floats);
        fixed (uint* firstColumn = edges.Offsets)
        fixed (int* limits = edges.Limits)
        {
            var row = new Row<V>
            {
                Continuing = *continuing.Pointer,
                Correction = correction,
                Posteriors = (byte*)posteriors.Pointer,
                Snapshot = (byte*)snapshot.Pointer,
                Columns = firstColumn,
                Messages = messages.Pointer,
                Scratch = (Edge<V>*)scratch.Pointer,
            };
            foreach (RowRun run in edges.Runs)
            {
                row.Limits = limits + run.FirstLimit;
                if (anyLoaded || Floods)
                    CheckRows<V, TLanes, TRule, TSchedule>.Update(row, run);
                else
                    CheckRows<V, TLanes, TRule, LayeredWithNoNewFrames>.Update(row, run);
                row.Advance(run.Degree * run.Count);
            }
        }
    }

    [MethodImpl(Inline)]
    private ulong OutOfIterations()
    {
        ulong expired = 0;
        long oldest = now;
        for (ulong lanes = busy; lanes != 0; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes);
            if (Iterations(lane) >= settings.Iterations)
                expired |= 1UL << lane;
            else
                oldest = Math.Min(oldest, startedAt[lane]);
        }
        nextDeadline = oldest + settings.Iterations;
        return expired;
    }
}
