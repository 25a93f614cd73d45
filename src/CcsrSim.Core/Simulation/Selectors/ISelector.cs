using CcsrSim.Ofdm;
using CcsrSim.Protocols;
using CcsrSim.Receivers;
using CcsrSim.Simd;

namespace CcsrSim.Simulation.Selectors;

/// <summary>Chooses what one round sends once more.</summary>
internal interface ISelector<V>
    where V : unmanaged, IVector<V>
{
    Selection<V> Choose(in SeenGains<V> gains);
}

/// <summary>Resends those of the round's symbols whose gain is below the plan's threshold.</summary>
internal sealed class ThresholdSelector<V>(RoundPlan plan, Selection<V> sent, Selection<V> weak) : ISelector<V>
    where V : unmanaged, IVector<V>
{
    private readonly float threshold = (float)plan.ResendBelow;
    private readonly bool accumulates = plan.Measure == GainMeasure.Accumulated;

    [MethodImpl(Kernel)]
    public Selection<V> Choose(in SeenGains<V> gains)
    {
        weak.ChooseWeak(sent, accumulates ? gains.Accumulated : gains.ThisRound, threshold);
        return weak;
    }
}

/// <summary>Makes the selectors of a link's rounds, which share their buffers.</summary>
internal sealed class SelectorFactory<V>(LinkSettings link)
    where V : unmanaged, IVector<V>
{
    private readonly Selection<V> weak = new(link.Resources, link.Ofdm.PackResent);

    /// <summary>
    /// Without motion, a subcarrier has one gain in a transmission, so a subband of one is chosen as its symbols are.
    /// </summary>
    private readonly Subbands<V>? subbands =
        link.Feedback.Subband > 1 || link.Channel.Motion is not null ? new(link.Allocation, link.Feedback.Subband) : null;

    public ISelector<V> For(RoundPlan plan, Selection<V> sent, (int From, int To) stretch) =>
        subbands is null
            ? Among(plan, sent, stretch, weak)
            : new SubbandSelector<V>(subbands, plan, sent, weak, occupied =>
                Among(plan, occupied, (0, subbands.Count), subbands.Weak)
            );

    private static ISelector<V> Among(RoundPlan plan, Selection<V> sent, (int From, int To) shown, Selection<V> weak) =>
        plan.Resend is { } rule
            ? new RuleSelector<V>(rule, sent, shown.From, shown.To - shown.From, weak)
            : new ThresholdSelector<V>(plan, sent, weak);
}
