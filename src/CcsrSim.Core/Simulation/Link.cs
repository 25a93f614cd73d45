using CcsrSim.Channels;
using CcsrSim.Modulation;
using CcsrSim.Ofdm;
using CcsrSim.Protocols;
using CcsrSim.Randomness;
using CcsrSim.Simd;
using CcsrSim.Simulation.Importance;

namespace CcsrSim.Simulation;

/// <summary>
/// Carries out the protocol's steps on the physical layer: from a packet's bits to the LLRs of its next attempt.
/// </summary>
internal sealed class Link<V>
    where V : unmanaged, IVector<V>
{
    private readonly LinkSettings settings;
    private readonly int positions;
    private readonly Transceiver<V> transceiver;
    private readonly Demapper<V>? demapper;
    private readonly VectorBuffer<V> llrs;
    private readonly Selection<V> weak;
    private readonly Dictionary<(int From, int To), Selection<V>> ranges = [];
    private readonly Observations<V> singleRound;
    private Scenario? scenario;
    private Selection<V>[] sentIn = [];
    private DefensiveMixture<V>? mixture;

    public Link(LinkSettings settings, PacketLayout layout)
    {
        this.settings = settings;
        positions = layout.ColumnAt.Length;
        transceiver = Transceiver<V>.Create(settings.Channel, settings.Ofdm, settings.Symbols, settings.Constellation.Axes);
        demapper = settings.Constellation.BitsPerAxis > 1 ? new(settings.Constellation, settings.ExactLlrs) : null;
        llrs = new(demapper is null ? 0 : positions);
        weak = new(settings.Symbols, settings.Ofdm.PackResent);
        singleRound = NewObservations();
    }

    public Trial<V> NewTrial() => new(positions, NewObservations(), transceiver.Channel.MemoryLength);

    /// <summary>Sets the SNR and the protocol of the trials that follow.</summary>
    public void Prepare(Scenario next)
    {
        if (next == scenario)
            return;
        scenario = next;
        transceiver.Kappa = (float)(4 * next.EsN0 / settings.Constellation.Energy);
        transceiver.MayResend = next.Shape.Resends;
        transceiver.KeepsGains = demapper is not null || next.Harq.Rounds.Any(plan => plan.Measure == GainMeasure.Accumulated);
        transceiver.KeepsLevels = next.Importance;
        sentIn = [.. next.Harq.Rounds.Select(SymbolsOf)];
        mixture = next.Importance ? DefensiveMixture<V>.For(next, transceiver) : null;
    }

    /// <summary>Runs the trial's next round up to its decoding attempt, and returns the LLRs.</summary>
    [MethodImpl(Kernel)]
    public ReadOnlySpan<float> SendRound(Trial<V> trial)
    {
        HarqMachine harq = scenario!.Harq;
        int round = trial.State.Round,
            resent = 0;
        RoundPlan plan = harq.Rounds[round];
        RandomKey key = trial.Random.Then(round);
        // With one round nothing outlives this call, and one set of buffers for all trials stays in the nearest cache.
        Observations<V> observations = harq.Rounds.Length == 1 ? singleRound : trial.Observations;
        if (round == 0 || plan.DiscardEarlierCopies)
            observations.Discard();
        if (round == 0)
            mixture?.Start(trial.Mixture, trial.Random.For(Purpose.Bias));
        mixture?.BeginRound(observations);

        transceiver.Modulate(settings.Constellation, trial.Packet);
        for (; trial.State.Step != HarqStep.Decode; trial.State = harq.AfterSending(trial.State))
        {
            if (trial.State.Step == HarqStep.Transmit)
            {
                Transmit(trial, sentIn[round], key, observations);
                continue;
            }
            Span<V> gains = plan.Measure == GainMeasure.ThisRound ? transceiver.SeenGains : observations.Gains.Vectors;
            weak.ChooseWeak(sentIn[round], gains, (float)plan.ResendBelow);
            resent = weak.Count;
            if (resent > 0)
                Transmit(trial, weak, key.Then(0), observations);
        }
        transceiver.EndRound(key, observations);
        trial.Score.Sent(new(sentIn[round].Count, resent, mixture?.EndRound(trial.Mixture, observations) ?? 1));

        demapper?.Demap(observations.Sums.Vectors, observations.Gains.Vectors, transceiver.Kappa, llrs.Vectors);
        return demapper is null ? observations.Sums.Floats : llrs.Floats;
    }

    [MethodImpl(Kernel)]
    private void Transmit(Trial<V> trial, Selection<V> selection, RandomKey key, Observations<V> observations)
    {
        Channel<V> channel = transceiver.Channel;
        channel.Draw(key.For(Purpose.Channel), trial.ChannelMemory, isFirst: trial.State == HarqMachine.Start);
        mixture?.Tilt(trial.Mixture, trial.State, selection, key.For(Purpose.Bias));
        channel.Evaluate();
        transceiver.Send(selection, key, observations);
        mixture?.Observe(trial.Mixture, trial.State, selection);
    }

    private Selection<V> SymbolsOf(RoundPlan plan)
    {
        (int From, int To) range = (
            plan.ParityFrom == 0 ? 0 : PacketLayout.SymbolsBefore(settings, plan.ParityFrom),
            PacketLayout.SymbolsBefore(settings, plan.ParityTo)
        );
        return ranges.TryGetValue(range, out Selection<V>? known)
            ? known
            : ranges[range] = Selection<V>.OfRange(settings.Symbols, range.From, range.To);
    }

    private Observations<V> NewObservations() => new(settings.Symbols, demapper is null ? positions : transceiver.Levels.Length);
}
