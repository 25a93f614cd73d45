using CcsrSim.Channels;
using CcsrSim.Modulation;
using CcsrSim.Randomness;
using CcsrSim.Simd;

namespace CcsrSim.Ofdm;

/// <summary>Carries symbols over the current channel draw, and combines what arrives with the earlier copies.</summary>
internal abstract class Transceiver<V>(Channel<V> channel, int axes)
    where V : unmanaged, IVector<V>
{
    /// <summary>The packet's amplitude levels: the real axis of every symbol, then the imaginary axis if there is one.</summary>
    public readonly VectorBuffer<V> Levels = new(axes * channel.Gains.Length);

    /// <summary>
    /// |H|² of the last transmission as the receiver knows it, by symbol; 0 for the packet's symbols that it did not carry.
    /// </summary>
    public abstract Span<V> SeenGains { get; }

    /// <summary>Whether a round may have a second transmission.</summary>
    public bool MayResend { get; set; }

    /// <summary>Whether anything reads the observations' gains. If not, they are left out.</summary>
    public bool KeepsGains { get; set; }

    /// <summary>Whether anything else reads <see cref="Levels"/>. If not, they may be left out.</summary>
    public bool KeepsLevels { get; set; }

    public Channel<V> Channel { get; } = channel;

    /// <summary>κ = 4 / N0, with N0 in units of the amplitude levels.</summary>
    public float Kappa { get; set; }

    public static Transceiver<V> Create(ChannelSettings settings, OfdmSettings ofdm, int symbols, int axes)
    {
        bool bySample = ofdm.CyclicPrefix is not null || settings.EstimationError > 0;
        var channel = Channel<V>.Create(
            settings,
            new(symbols, ofdm.Subcarriers, ofdm.Spread),
            bySample ? ChannelDetail.Response : ChannelDetail.Gains
        );
        return !bySample ? new MatchedFilterTransceiver<V>(channel, axes)
            : ofdm.CyclicPrefix is int prefix ? new SampleTransceiver<V>(channel, axes, new TimeDomain<V>(channel, prefix))
            : new SampleTransceiver<V>(channel, axes, new FrequencyDomain<V>(channel));
    }

    /// <summary>Takes the bits of the packet that the next round sends.</summary>
    [MethodImpl(Kernel)]
    public virtual void Modulate(Constellation constellation, ulong[] packet) =>
        Mapper<V>.Map(constellation, packet, Levels.Vectors);

    /// <summary>One transmission. It updates the gains at once, and the sums by the end of the round.</summary>
    public abstract void Send(Selection<V> selection, RandomKey key, Observations<V> observations);

    /// <summary>Completes the sums before a decoding attempt.</summary>
    public virtual void EndRound(RandomKey key, Observations<V> observations) { }

    [MethodImpl(Inline)]
    protected void AccumulateGains(Observations<V> observations)
    {
        if (KeepsGains)
            Accumulate(SeenGains, observations.Gains.Vectors, observations.GainsAreStale);
        observations.GainsAreStale = false;
    }

    /// <summary>total += terms, or total = terms if it is stale.</summary>
    [MethodImpl(Kernel)]
    protected static void Accumulate(ReadOnlySpan<V> terms, Span<V> total, bool stale)
    {
        total = total[..terms.Length];
        if (stale)
        {
            for (int i = 0; i < terms.Length; i++)
                total[i] = terms[i];
        }
        else
        {
            for (int i = 0; i < terms.Length; i++)
                total[i] += terms[i];
        }
    }
}
