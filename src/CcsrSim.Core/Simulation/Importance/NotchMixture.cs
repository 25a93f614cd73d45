using CcsrSim.Analysis;
using CcsrSim.Ofdm;
using CcsrSim.Protocols;
using CcsrSim.Randomness;
using CcsrSim.Simd;

namespace CcsrSim.Simulation.Importance;

/// <summary>
/// For uncoded packets, where an error needs one symbol to be weak in all its copies. Component k draws symbol k's gains
/// from exponential laws with rate 1 + λ, and leaves the rest of the channel as it would be given those gains.
/// </summary>
internal sealed class NotchMixture<V> : DefensiveMixture<V> where V : unmanaged, IVector<V>
{
    /// <summary>A deeper notch would be lost in the rounding of float32 taps.</summary>
    private const double MaxStrength = 1e12;

    private readonly Transceiver<V> transceiver;
    private readonly float strength;
    private readonly GainLaw[] rounds;
    private readonly GainLaw resend;

    public NotchMixture(Scenario scenario, Transceiver<V> transceiver) : base(scenario.Link.Symbols)
    {
        this.transceiver = transceiver;
        // Errors fall as e^(-γ G) with the combined gain G. λ ≤ γ/2 keeps even the variance estimate steady; many copies
        // average each other out, and need λ nearer to γ.
        double gamma = scenario.EsN0 / scenario.Link.Constellation.Energy;
        int copies = scenario.Harq.Rounds.Sum(plan => plan.ResendBelow > 0 ? 2 : 1);
        strength = (float)Math.Min(gamma * Math.Max(0.5, 1 - 1 / Math.Sqrt(copies)), MaxStrength);
        rounds = [.. scenario.Harq.Rounds.Select(plan => GainLaw.For(plan.ResendBelow, gamma, strength, scenario.Harq.Rounds.Length))];
        resend = GainLaw.For(0, gamma, strength, 1);
    }

    [MethodImpl(Kernel)]
    public override void Tilt(MixtureState<V> state, HarqState step, Selection<V> selection, RandomKey key)
    {
        if (state.Component is not int symbol || selection.SlotOf(symbol) is not (>= 0 and int slot))
            return;
        GainLaw law = LawOf(step);
        double rate = 1.0 + strength, uniform = key.Then(0).Uniform;
        transceiver.Channel.ForceGain(slot, key.Uniform < law.ShareAbove
            ? law.Threshold - PortableMath.Log(uniform) / rate
            : -PortableMath.LogP1(uniform * PortableMath.ExpM1(-law.Threshold * rate)) / rate);
    }

    [MethodImpl(Kernel)]
    public override void Observe(MixtureState<V> state, HarqState step, Selection<V> selection)
    {
        GainLaw law = LawOf(step);
        Span<V> logRatios = state.LogRatios.Vectors, gains = transceiver.SeenGains.Vectors, sent = selection.Mask.Vectors;
        V threshold = law.Threshold, lambda = strength, below = law.LogRatioBelow, above = law.LogRatioAbove;
        for (int i = 0; i < logRatios.Length; i++)
        {
            V gain = gains[i];
            logRatios[i] += V.Select(V.LessThan(gain, threshold), below - lambda * gain, above - lambda * (gain - threshold)) & sent[i];
        }
    }

    [MethodImpl(Inline)]
    private GainLaw LawOf(HarqState step) => step.Step == HarqStep.Transmit ? rounds[step.Round] : resend;

    /// <summary>
    /// An error comes either from a deep fade of both copies, or from one copy just too strong to be resent. So the law has two
    /// exponential pieces, from 0 and from τ, each with about its share of the errors.
    /// </summary>
    /// <param name="LogRatioBelow">ln q/p at gain 0.</param>
    /// <param name="LogRatioAbove">ln q/p at gain τ.</param>
    private readonly record struct GainLaw(float Threshold, double ShareAbove, float LogRatioBelow, float LogRatioAbove)
    {
        public static GainLaw For(double resendBelow, double gamma, double lambda, int rounds)
        {
            // No gain ever reaches 100, and no error occurs where γτ exceeds 60.
            float tau = (float)Math.Min(resendBelow, 100);
            double above = PortableMath.Exp(-tau * (1 + gamma)) / (1 + gamma) / UncodedAnalysis.RoundTransform(gamma, tau);
            above = tau == 0 ? 1 : gamma * tau > 60 ? 0 : Math.Max(above, 0.2 / rounds);
            double rate = 1 + lambda;
            return new(tau, above, Log(tau == 0 ? 0 : (1 - above) * rate / -PortableMath.ExpM1(-tau * rate)), Log(above * rate) + tau);
        }

        private static float Log(double ratio) => (float)Math.Max(PortableMath.Log(ratio), -1e20);
    }
}
