using CcsrSim.Channels;
using CcsrSim.Ofdm;
using CcsrSim.Protocols;
using CcsrSim.Randomness;
using CcsrSim.Simd;

namespace CcsrSim.Simulation.Importance;

internal static class DefensiveMixture
{
    /// <summary>The share of trials that are drawn without bias. No weight can exceed its inverse.</summary>
    public const double PlainShare = 0.5;

    public const int MaxTaps = 64;

    /// <summary>Why importance sampling cannot serve a link, or null if it can.</summary>
    public static string? Obstacle(LinkSettings link) =>
        link.Channel switch
        {
            { Fading: FadingKind.None } => "it draws deep fades more often, and the awgn channel has none",
            { Fading: FadingKind.Independent } when link.Code is not null =>
                "on the independent channel a codeword fails through noise on many subcarriers, not through one fade",
            { RicianFactor: > 0 } => "its weights assume Rayleigh fading, with no Rician factor",
            { Correlation: > 0 } => "its weights assume that successive channels are independent",
            { EstimationError: > 0 } => "its weights assume that the receiver knows the channel",
            _ when link.Ofdm.CyclicPrefix < link.Channel.Profile.Length =>
                "with a short prefix, errors come from interference, not from fades",
            _ when link.Channel.Profile.Delays.Length > MaxTaps => $"it handles at most {MaxTaps} taps",
            _ => null,
        };
}

/// <summary>A trial's share in a mixture.</summary>
internal sealed class MixtureState<V>
    where V : unmanaged, IVector<V>
{
    /// <summary>The component that the trial is drawn from, or null for the true channel.</summary>
    public int? Component;

    /// <summary>For every component j, ln q_j / p of the draws so far.</summary>
    public VectorBuffer<V> LogRatios;
}

/// <summary>
/// Importance sampling of the fading. Half the trials see the true channel p, and each of the others sees one of many biased
/// channels q_j, in all its transmissions. Every trial is weighted against the whole mixture, w = 1 / (α + (1 - α) mean_j q_j /
/// p), so the estimate is unbiased, and a failure that any q_j makes likely gets a small weight.
/// </summary>
/// <param name="perPlane">The components come in planes of this many, each padded to whole blocks.</param>
internal abstract class DefensiveMixture<V>(int perPlane, int planes)
    where V : unmanaged, IVector<V>
{
    private const float Never = -1e30f;
    private readonly VectorBuffer<V> lanes = new(Block.Size);

    public static DefensiveMixture<V> For(Scenario scenario, Transceiver<V> transceiver) =>
        scenario.Link.Code is null
            ? new NotchMixture<V>(scenario, transceiver)
            : WindowMixture<V>.Create(scenario, (MultipathChannel<V>)transceiver.Channel);

    [MethodImpl(Kernel)]
    public void Start(MixtureState<V> state, RandomKey key)
    {
        state.Component = key.Uniform < DefensiveMixture.PlainShare ? null : key.Then(0).Below(perPlane * planes);
        int padded = Block.RoundUp(perPlane);
        if (state.LogRatios.Length != planes * padded)
            state.LogRatios = new(planes * padded);
        state.LogRatios.Floats.Clear();
        for (int plane = 0; plane < planes; plane++)
            state.LogRatios.Floats[(plane * padded + perPlane)..((plane + 1) * padded)].Fill(Never);
    }

    /// <summary>Called before a round's first transmission.</summary>
    public virtual void BeginRound(Observations<V> observations) { }

    /// <summary>Turns the channel's fresh draw into one from the trial's component.</summary>
    public abstract void Tilt(MixtureState<V> state, HarqState step, Selection<V> selection, RandomKey key);

    /// <summary>Adds the transmission that has just been sent to the ratios of all components.</summary>
    public abstract void Observe(MixtureState<V> state, HarqState step, Selection<V> selection);

    /// <summary>Called when a round's noise has been added. Returns the trial's weight so far.</summary>
    [MethodImpl(Kernel)]
    public virtual double EndRound(MixtureState<V> state, Observations<V> observations)
    {
        Span<V> logRatios = state.LogRatios.Vectors,
            partial = lanes.Vectors;
        V top = Never;
        foreach (V logRatio in logRatios)
            top = V.Max(top, logRatio);
        partial.Fill(top);
        float largest = Never;
        foreach (float lane in lanes.Floats)
            largest = Math.Max(largest, lane);

        // The sums run over the 16 lanes of a block, so that their order is the same at every width.
        partial.Clear();
        for (int i = 0; i < logRatios.Length; i++)
            partial[i & (partial.Length - 1)] += VectorMath<V>.Exp(V.Max(logRatios[i] - largest, -60f));
        double sum = 0;
        foreach (float lane in lanes.Floats)
            sum += lane;
        return 1
            / (
                DefensiveMixture.PlainShare
                + (1 - DefensiveMixture.PlainShare) * PortableMath.Exp(largest) * sum / (perPlane * planes)
            );
    }
}
