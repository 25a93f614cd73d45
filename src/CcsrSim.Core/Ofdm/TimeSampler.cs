using System.Numerics;
using CcsrSim.Channels;
using CcsrSim.Randomness;
using CcsrSim.Simd;

namespace CcsrSim.Ofdm;

/// <summary>Sends the slots through the <see cref="TimeDomain{V}"/>, with the taps of the latest draw.</summary>
internal sealed class TimeSampler<V> : Sampler<V>
    where V : unmanaged, IVector<V>
{
    private readonly TimeDomain<V> domain;
    private readonly ThreadBuffer<Complex> taps;
    private readonly int tapsPerSymbol;

    /// <summary>With Alamouti: for each antenna, the OFDM symbols of the two periods in turn.</summary>
    private readonly ComplexBuffer<V>[] alternating = [];

    public TimeSampler(Fading<V> fading, int prefix)
        : base(fading)
    {
        Allocation allocation = fading.Allocation;
        if (Antennas.Periods == 2)
        {
            allocation = allocation with { Symbols = 2 * allocation.OfdmSymbols * allocation.Used, Width = allocation.Used };
            alternating = new ComplexPlanes<V>(Antennas.Transmit + Antennas.Receive, allocation.Symbols).Planes;
        }
        domain = new(allocation, fading.Settings.Profile, prefix, Antennas.Transmit, Antennas.Receive);
        tapsPerSymbol = Antennas.Pairs * fading.Settings.Profile.Delays.Length;
        taps = new(tapsPerSymbol * (fading.Settings.Motion is null ? 1 : allocation.OfdmSymbols));
    }

    [MethodImpl(Kernel)]
    protected override void Carry(float deviation, RandomKey key)
    {
        Fading.WriteTaps(taps.Span);
        if (Antennas.Periods == 1)
            domain.Pass(Sent.Planes, taps.Span, deviation, key, Received.Planes);
        else
            CarryAlternately(deviation, key);
    }

    private void CarryAlternately(float deviation, RandomKey key)
    {
        // The channel is held over each two OFDM symbols.
        for (int symbol = taps.Length / tapsPerSymbol - 1; symbol > 0; symbol--)
            taps.Span.Slice(symbol / 2 * tapsPerSymbol, tapsPerSymbol).CopyTo(taps.Span[(symbol * tapsPerSymbol)..]);
        Span<ComplexBuffer<V>> sent = alternating.AsSpan(..Antennas.Transmit),
            received = alternating.AsSpan(Antennas.Transmit..);
        Rearrange(Sent.Planes, sent, joins: true);
        domain.Pass(sent, taps.Span, deviation, key, received);
        Rearrange(Received.Planes, received, joins: false);
    }

    /// <summary>Copies from a plane for each period and antenna to one for each antenna, or back.</summary>
    private void Rearrange(ComplexBuffer<V>[] byPeriod, Span<ComplexBuffer<V>> byAntenna, bool joins)
    {
        Allocation allocation = Fading.Allocation;
        for (int plane = 0; plane < byPeriod.Length; plane++)
        {
            (int period, int antenna) = Math.DivRem(plane, byAntenna.Length);
            for (int symbol = 0; symbol < allocation.OfdmSymbols; symbol++)
            {
                int start = (2 * symbol + period) * allocation.Used;
                Move(byPeriod[plane].Re[allocation.SlotsOf(symbol)], byAntenna[antenna].Re[start..]);
                Move(byPeriod[plane].Im[allocation.SlotsOf(symbol)], byAntenna[antenna].Im[start..]);
            }
        }

        void Move(Span<float> own, Span<float> joined) => (joins ? own : joined[..own.Length]).CopyTo(joins ? joined : own);
    }
}
