namespace CcsrSim.Protocols;

/// <summary>What a trial does next.</summary>
internal enum HarqStep
{
    /// <summary>MAC layer: send the round's transmission.</summary>
    Transmit,

    /// <summary>PHY layer: send the weak symbols once more.</summary>
    ResendWeakSymbols,

    /// <summary>Decode all that the receiver holds, and check the result.</summary>
    Decode,

    /// <summary>The packet is accepted, and the trial ends.</summary>
    Deliver,

    /// <summary>ARQ layer: the rounds are used up. The trial ends, and the packet starts again with nothing kept.</summary>
    Restart,
}

internal readonly record struct HarqState(HarqStep Step, int Round);

/// <summary>The state machine of one HARQ cycle. A protocol fills in its rounds; the transitions are the same for all.</summary>
internal sealed class HarqMachine
{
    public const int MaxRounds = 256;

    public HarqMachine(Protocol protocol, int rounds, double threshold, bool forceAllRounds)
    {
        Rounds = [.. Enumerable.Range(0, rounds).Select(round => protocol.Plan(round, rounds, threshold))];
        ForceAllRounds = forceAllRounds && rounds > 1;
        if (
            Rounds[0].ParityFrom != 0
            || !Rounds.All(plan =>
                plan is { ParityFrom: >= 0, ParityTo: <= 1, ResendBelow: >= 0 } && plan.ParityFrom <= plan.ParityTo
            )
        )
            throw new InvalidOperationException(
                $"Protocol \"{protocol.Name}\" must start at parity 0, with 0 ≤ ParityFrom ≤ ParityTo ≤ 1 and ResendBelow ≥ 0."
            );
    }

    public static HarqState Start => new(HarqStep.Transmit, 0);

    public RoundPlan[] Rounds { get; }

    public bool ForceAllRounds { get; }

    public bool Resends => Rounds.Any(plan => plan.ResendBelow > 0);

    /// <summary>The state after a transmission or a selective retransmission.</summary>
    [MethodImpl(Inline)]
    public HarqState AfterSending(HarqState state) =>
        new(
            state.Step == HarqStep.Transmit && Rounds[state.Round].ResendBelow > 0 ? HarqStep.ResendWeakSymbols : HarqStep.Decode,
            state.Round
        );

    [MethodImpl(Inline)]
    public HarqState AfterDecoding(HarqState state, bool accepted)
    {
        if (state.Round + 1 < Rounds.Length && (!accepted || ForceAllRounds))
            return new(HarqStep.Transmit, state.Round + 1);
        return new(accepted ? HarqStep.Deliver : HarqStep.Restart, state.Round);
    }
}
