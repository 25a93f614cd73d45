using CcsrSim.Analysis;
using CcsrSim.Ofdm;
using CcsrSim.Protocols;
using CcsrSim.Randomness;
using CcsrSim.Simd;

namespace CcsrSim.Simulation.Importance;

/// <summary>
/// For uncoded packets, where an error needs just one symbol to fail in all its copies. A component picks a symbol, an axis
/// and a direction. It tilts that symbol's gains by e^(-γ G), which is how the chance of an error falls with their sum G,
/// and moves the mean of its noise onto the decision boundary. Half of such trials err, all with about the same weight.
/// </summary>
internal sealed class NotchMixture<V> : DefensiveMixture<V>
    where V : unmanaged, IVector<V>
{
    /// <summary>A deeper notch would be lost in the rounding of float32 taps.</summary>
    private const double MaxStrength = 1e12;

    private readonly Transceiver<V> transceiver;
    private readonly int symbols,
        axes;
    private readonly float strength;
    private readonly GainLaw[] rounds;
    private readonly GainLaw resend;

    /// <summary>By symbol, over the transmissions of this round: the gain, and ln q/p of the fading.</summary>
    private readonly VectorBuffer<V> roundGains,
        roundLogRatios;
    private readonly VectorBuffer<V> sumsBefore;

    /// <summary>Noise can push an inner level of QAM either way; the two levels of BPSK and 4-QAM only inwards.</summary>
    public NotchMixture(Scenario scenario, Transceiver<V> transceiver)
        : base(scenario.Link.Symbols, scenario.Link.Constellation.Axes * Math.Min(scenario.Link.Constellation.BitsPerAxis, 2))
    {
        (this.transceiver, symbols, axes) = (transceiver, scenario.Link.Symbols, scenario.Link.Constellation.Axes);
        strength = (float)Math.Min(scenario.EsN0 / scenario.Link.Constellation.Energy, MaxStrength);
        rounds = [.. scenario.Harq.Rounds.Select(plan => GainLaw.For(plan.ResendBelow, strength, scenario.Harq.Rounds.Length))];
        resend = GainLaw.For(0, strength, 1);
        (roundGains, roundLogRatios, sumsBefore) = (new(symbols), new(symbols), new(transceiver.Levels.Length));
    }

    public override void BeginRound(Observations<V> observations)
    {
        roundGains.Floats.Clear();
        roundLogRatios.Floats.Clear();
        if (observations.SumsAreStale)
            sumsBefore.Floats.Clear();
        else
            observations.Sums.Floats[..sumsBefore.Length].CopyTo(sumsBefore.Floats);
    }

    [MethodImpl(Kernel)]
    public override void Tilt(MixtureState<V> state, HarqState step, Selection<V> selection, RandomKey key)
    {
        if (state.Component is not int component || selection.SlotOf(component % symbols) is not (>= 0 and int slot))
            return;
        GainLaw law = LawOf(step);
        double rate = 1.0 + strength,
            uniform = key.Then(0).Uniform;
        transceiver.Channel.ForceGain(
            slot,
            key.Uniform < law.ShareAbove
                ? law.Threshold - PortableMath.Log(uniform) / rate
                : -PortableMath.LogP1(uniform * PortableMath.ExpM1(-law.Threshold * rate)) / rate
        );
    }

    [MethodImpl(Kernel)]
    public override void Observe(MixtureState<V> state, HarqState step, Selection<V> selection)
    {
        GainLaw law = LawOf(step);
        Span<V> logRatios = roundLogRatios.Vectors,
            total = roundGains.Vectors,
            gains = transceiver.SeenGains,
            sent = selection.Mask.Vectors;
        V threshold = law.Threshold,
            gamma = strength,
            below = law.LogRatioBelow,
            above = law.LogRatioAbove;
        for (int i = 0; i < logRatios.Length; i++)
        {
            V gain = gains[i];
            logRatios[i] +=
                V.Select(V.LessThan(gain, threshold), below - gamma * gain, above - gamma * (gain - threshold)) & sent[i];
            total[i] += gain;
        }
    }

    /// <summary>
    /// A round adds κG·x and noise n of variance 2κG to an axis, and the boundary is κG away. Shifting n by that much in the
    /// direction s has the density ratio e^(s·n/2 - κG/4).
    /// </summary>
    [MethodImpl(Kernel)]
    public override double EndRound(MixtureState<V> state, Observations<V> observations)
    {
        if (state.Component is int component)
        {
            (int plane, int symbol) = Math.DivRem(component, symbols);
            int index = plane % axes * roundGains.Length + symbol;
            float outwards = MathF.CopySign(transceiver.Kappa * roundGains.Floats[symbol], transceiver.Levels.Floats[index]);
            observations.Sums.Floats[index] += plane < axes ? -outwards : outwards;
        }
        Span<V> logRatios = state.LogRatios.Vectors,
            gains = roundGains.Vectors,
            fading = roundLogRatios.Vectors;
        Span<V> sums = observations.Sums.Vectors,
            before = sumsBefore.Vectors,
            levels = transceiver.Levels.Vectors;
        V kappa = transceiver.Kappa;
        for (int plane = 0; plane * gains.Length < logRatios.Length; plane++)
        {
            V halfDirection = plane < axes ? -0.5f : 0.5f;
            for (int i = 0, index = plane % axes * gains.Length; i < gains.Length; i++, index++)
            {
                V signal = gains[i] * kappa,
                    noise = sums[index] - before[index] - signal * levels[index];
                logRatios[plane * gains.Length + i] +=
                    fading[i] + (halfDirection ^ (levels[index] & VectorMath<V>.SignBit)) * noise - signal * 0.25f;
            }
        }
        return base.EndRound(state, observations);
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
        public static GainLaw For(double resendBelow, double gamma, int rounds)
        {
            // No gain ever reaches 100, and no error occurs where γτ exceeds 60.
            float tau = (float)Math.Min(resendBelow, 100);
            double rate = 1 + gamma,
                above = PortableMath.Exp(-tau * rate) / rate / UncodedAnalysis.RoundTransform(gamma, tau);
            above =
                tau == 0 ? 1
                : gamma * tau > 60 ? 0
                : Math.Max(above, 0.2 / rounds);
            return new(
                tau,
                above,
                Log(tau == 0 ? 0 : (1 - above) * rate / -PortableMath.ExpM1(-tau * rate)),
                Log(above * rate) + tau
            );
        }

        private static float Log(double ratio) => (float)Math.Max(PortableMath.Log(ratio), -1e20);
    }
}
