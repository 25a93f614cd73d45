using System.Numerics;
using CcsrSim.Coding.Decoding;
using CcsrSim.Protocols;
using CcsrSim.Randomness;
using CcsrSim.Simd;

namespace CcsrSim.Simulation;

/// <summary>
/// Runs trials on one thread. It serves all the scenarios with one link and packet layout, whatever their SNR or threshold.
/// </summary>
internal abstract class TrialEngine(Scenario first)
{
    private readonly LinkSettings link = first.Link;

    protected double[] ParityCuts { get; } = PacketLayout.ParityCuts(first.Harq);

    public static TrialEngine Create(Scenario scenario, VectorWidth width) => width.Run(new Factory(scenario));

    public bool Serves(Scenario scenario) =>
        scenario.Link == link && PacketLayout.ParityCuts(scenario.Harq).SequenceEqual(ParityCuts);

    /// <summary>Runs batches until the source has no more, or abandons them.</summary>
    public abstract void Run(Scenario scenario, ITrialSource source);

    private sealed class Factory(Scenario scenario) : IVectorCode<TrialEngine>
    {
        public TrialEngine Run<V>()
            where V : unmanaged, IVector<V> => new TrialEngine<V>(scenario);
    }
}

/// <summary>
/// Keeps a trial in every decoder lane. When a lane's attempt ends, its trial goes on to the next round, or the next trial
/// takes its place, across the ends of batches too.
/// </summary>
internal sealed class TrialEngine<V> : TrialEngine
    where V : unmanaged, IVector<V>
{
    private readonly PacketSource<V> packets;
    private readonly Link<V> link;
    private readonly ILaneDecoder decoder;
    private readonly PacketCheck check;
    private readonly Trial<V>[] trials;
    private readonly BatchFeed.Batch[] batchOf;

    public TrialEngine(Scenario first)
        : base(first)
    {
        LinkSettings settings = first.Link;
        var layout = new PacketLayout(settings, ParityCuts);
        packets = new(settings, layout);
        link = new(settings, layout);
        decoder = settings.Code is null
            ? new SignDecoder<V>(layout.ColumnAt.Length)
            : LaneDecoders<V>.Create(settings.Code, settings.Decoder, layout.ColumnAt);
        check = new(settings, layout);
        trials = [.. Enumerable.Range(0, decoder.Lanes).Select(_ => link.NewTrial())];
        batchOf = new BatchFeed.Batch[decoder.Lanes];
    }

    [MethodImpl(Kernel)]
    public override void Run(Scenario scenario, ITrialSource source)
    {
        link.Prepare(scenario);
        decoder.Clear();
        var feed = new BatchFeed(scenario, source);
        int busy = 0;
        while (busy < trials.Length && TryStart(busy, scenario, feed))
            busy++;
        while (busy > 0 && !source.IsAbandoned)
        {
            for (ulong ended = decoder.Step(); ended != 0; ended &= ended - 1)
            {
                int lane = BitOperations.TrailingZeroCount(ended);
                if (!TryContinue(lane, scenario.Harq, feed) && !TryStart(lane, scenario, feed))
                    busy--;
            }
        }
    }

    [MethodImpl(Kernel)]
    private bool TryStart(int lane, Scenario scenario, BatchFeed feed)
    {
        if (feed.Next(out long index) is not BatchFeed.Batch batch)
            return false;
        batchOf[lane] = batch;
        Trial<V> trial = trials[lane];
        packets.Fetch(scenario.Random, index, trial.Packet, trial.Reference);
        trial.Random = scenario.Random.For(Purpose.Trials).Then(index);
        trial.State = HarqMachine.Start;
        trial.Score.Start();
        decoder.Load(lane, link.SendRound(trial));
        return true;
    }

    /// <summary>Judges the lane's attempt, and sends another round if the protocol asks for one.</summary>
    [MethodImpl(Kernel)]
    private bool TryContinue(int lane, HarqMachine harq, BatchFeed feed)
    {
        Trial<V> trial = trials[lane];
        Verdict verdict = check.Judge(trial.Reference, decoder, lane);
        trial.State = harq.AfterDecoding(trial.State, verdict.Accepted);
        trial.Score.Decoded(verdict, decoder.Iterations(lane), trial.State.Step, harq.ForceAllRounds);
        if (trial.State.Step != HarqStep.Transmit)
        {
            feed.Finish(batchOf[lane], trial.Score);
            return false;
        }
        decoder.Load(lane, link.SendRound(trial));
        return true;
    }
}
