using CcsrSim.Channels;
using CcsrSim.Modulation;
using CcsrSim.Ofdm;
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
            { RicianFactor: > 0 } => "its weights assume Rayleigh fading, with no fixed path",
            { Antennas.Pairs: > 1 } => "it draws the fades of one antenna",
            { Motion: not null } => "its weights assume a fresh channel for each transmission, with no motion",
            { Correlation: > 0 } => "its weights assume that successive channels are independent",
            { EstimationError: > 0 } => "its weights assume that the receiver knows the channel",
            _ when link.Ofdm.CyclicPrefix < link.Channel.Profile.Length =>
                "with a short prefix, errors come from interference, not from fades",
            _ when link.Channel.Profile.Delays.Length > MaxTaps => $"it handles at most {MaxTaps} taps",
            _ => null,
        };
}

/// <summary>
/// Importance sampling of the fading. Half the trials see the true channel p, and each of the others sees one of many biased
/// channels q_j, in all its transmissions. Every trial is weighted against the whole mixture, w = 1 / (α + (1 - α) mean_j q_j /
/// p), so the estimate is unbiased, and a failure that any q_j makes likely gets a small weight.
/// </summary>
/// <param name="perPlane">The components come in planes of this many, each padded to whole blocks.</param>
internal abstract class DefensiveMixture<V>(Scenario scenario, Medium<V> medium, int trials, int perPlane, int planes)
    : ChannelSource<V>(medium, scenario)
    where V : unmanaged, IVector<V>
{
    protected const int TrueChannel = -1;
    protected readonly Channel<V> Channel = (Channel<V>)medium.Fading;

    /// <summary>For each seat, the component that its trial is drawn from.</summary>
    protected readonly ThreadBuffer<int> Components = new(trials);
    private const float Never = -1e30f;
    private readonly VectorBuffer<V> lanes = new(Block.Size),
        allLogRatios = new(trials * planes * Block.RoundUp(perPlane));

    public static DefensiveMixture<V> For(Scenario scenario, Medium<V> medium, int trials) =>
        scenario.Link.Code is null
            ? new NotchMixture<V>(scenario, medium, trials)
            : WindowMixture<V>.Create(scenario, medium, trials);

    [MethodImpl(Kernel)]
    public override double Weigh(Trial<V> trial, in Symbols<V> sent, in Copy<V> first, in Detection<V> detection)
    {
        Span<V> logRatios = LogRatios(trial).Vectors,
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

    [MethodImpl(Kernel)]
    protected sealed override void Draw(Trial<V> trial, in Transmission<V> transmission)
    {
        if (transmission.Moment.Index == 0)
            Start(trial, trial.Random.For(Purpose.Bias));
        Channel.DrawPaths(transmission.Moment, []);
        if (Components[trial.Seat] != TrueChannel)
            Tilt(Components[trial.Seat], transmission);
        Channel.Evaluate(turn: 1);
        Observe(trial, transmission);
    }

    /// <summary>Turns the channel's fresh paths into a draw from a component.</summary>
    protected abstract void Tilt(int component, in Transmission<V> transmission);

    /// <summary>Adds the channel's draw to the ratios of all components.</summary>
    protected abstract void Observe(Trial<V> trial, in Transmission<V> transmission);

    /// <summary>For every component j, ln q_j / p of the trial's draws so far.</summary>
    [MethodImpl(Inline)]
    protected VectorBuffer<V> LogRatios(Trial<V> trial) => allLogRatios.Part(trial.Seat, Components.Length);

    [MethodImpl(Kernel)]
    private void Start(Trial<V> trial, RandomKey key)
    {
        Components[trial.Seat] = key.Uniform < DefensiveMixture.PlainShare ? TrueChannel : key.Then(0).Below(perPlane * planes);
        int padded = Block.RoundUp(perPlane);
        Span<float> logRatios = LogRatios(trial).Floats;
        logRatios.Clear();
        for (int plane = 0; plane < planes; plane++)
            logRatios[(plane * padded + perPlane)..((plane + 1) * padded)].Fill(Never);
    }
}
