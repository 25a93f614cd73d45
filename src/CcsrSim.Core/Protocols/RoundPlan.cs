namespace CcsrSim.Protocols;

/// <summary>The gain that a selective retransmission compares with its threshold.</summary>
public enum GainMeasure
{
    /// <summary>|H|² in this round's transmission.</summary>
    ThisRound,

    /// <summary>Σ |H|² over all the copies that the receiver holds, this round's included.</summary>
    Accumulated,
}

/// <summary>
/// One round: a transmission, perhaps a selective retransmission, then a decoding attempt. The default is Chase combining.
/// </summary>
public sealed record RoundPlan
{
    /// <summary>MAC layer: whether the receiver forgets the earlier rounds first.</summary>
    public bool DiscardEarlierCopies { get; init; }

    /// <summary>
    /// MAC layer: where the transmission starts, as a share of the parity bits. From 0 it includes the information bits.
    /// </summary>
    public double ParityFrom { get; init; }

    /// <summary>MAC layer: where the transmission ends, as a share of the parity bits. The default is 1.</summary>
    public double ParityTo { get; init; } = 1;

    /// <summary>PHY layer: the symbols whose gain is below this are sent once more, before decoding. At 0 none are.</summary>
    public double ResendBelow { get; init; }

    /// <summary>PHY layer: the gain that <see cref="ResendBelow"/> applies to.</summary>
    public GainMeasure Measure { get; init; }

    /// <summary>
    /// MAC layer, on an NR code: the redundancy version to send, from 0 to 3, in every round or in none. The round is then
    /// demapped on its own, and its LLRs are added to the soft buffer. Without one, rounds send version 0 and combine symbols.
    /// </summary>
    public int? RedundancyVersion { get; init; }

    /// <summary>
    /// PHY layer: your own rule for the symbols to send once more, in place of <see cref="ResendBelow"/>. Many threads call it at
    /// once, and its choice must depend on its argument alone.
    /// </summary>
    public Action<SymbolChoice>? Resend { get; init; }

    internal bool Resends => ResendBelow > 0 || Resend is not null;

    internal bool ReadsAccumulatedGains => Measure == GainMeasure.Accumulated || Resend is not null;

    internal bool SendsWholePacket => ParityFrom == 0 && ParityTo == 1;
}
