using System.Numerics;
using System.Numerics.Tensors;
using CcsrSim.Channels;
using CcsrSim.Randomness;
using CcsrSim.Simd;

namespace CcsrSim.Ofdm;

/// <summary>
/// IFFT, cyclic prefix, tap convolution, noise, FFT. A tap between two samples sees the same continuous waveform, sampled
/// that fraction later. Where the prefix is too short, an OFDM symbol of other data goes first, so that the packet's first
/// symbol meets interference too.
/// </summary>
internal sealed class TimeDomain<V> : IDomain<V>
    where V : unmanaged, IVector<V>
{
    private readonly Allocation allocation;
    private readonly IFft fft;
    private readonly int size,
        prefix,
        taps,
        transmitters;
    private readonly int[] subcarriers;
    private readonly double[] delays;
    private readonly bool interferes;
    private readonly (int[] Taps, Complex[] Advance)[] fractions;
    private readonly ComplexBuffer<V> otherData,
        waveform;
    private readonly ComplexBuffer<V>[] samples;
    private readonly Channel<V>? channel;
    private readonly Complex[] channelTaps = [];

    public TimeDomain(Channel<V> channel, int prefix)
        : this(channel.Allocation, channel.Settings.Profile, prefix, 1, 1) =>
        (this.channel, channelTaps) = (channel, new Complex[taps]);

    public TimeDomain(Allocation allocation, DelayProfile profile, int prefix, int transmitters, int receivers)
    {
        (this.allocation, this.prefix, this.transmitters) = (allocation, prefix, transmitters);
        (size, delays, taps) = (allocation.Subcarriers, profile.Delays, profile.Delays.Length);
        fft = Fft<V>.Create(size);
        subcarriers = [.. Enumerable.Range(0, allocation.Used).Select(allocation.Subcarrier)];
        interferes = prefix < profile.Length;
        fractions =
        [
            .. from tap in delays.Index()
            group tap.Index by Math.Ceiling(tap.Item) - tap.Item into taps
            select (
                taps.ToArray(),
                subcarriers.Select(k => PortableMath.CosSin(k * taps.Key / size)).Select(z => new Complex(z.Cos, z.Sin)).ToArray()
            ),
        ];
        otherData = new(allocation.Used);
        waveform = new(StartOf(allocation.OfdmSymbols));
        samples = [.. Enumerable.Range(0, receivers).Select(_ => new ComplexBuffer<V>(allocation.OfdmSymbols * size))];
    }

    [MethodImpl(Kernel)]
    public void Pass(in ComplexBuffer<V> slots, float deviation, RandomKey key)
    {
        for (int tap = 0; tap < taps; tap++)
            channelTaps[tap] = channel!.Tap(tap);
        Pass(new(in slots), channelTaps, deviation, key, new(in slots));
    }

    /// <summary>Carries the transmit antennas' slots to the receive antennas' slots, which may be the same buffers.</summary>
    /// <param name="gains">
    /// Indexed [receive antenna, transmit antenna, tap]: one such set for the packet, or one for each OFDM symbol in turn.
    /// </param>
    /// <param name="deviation">Of the noise on one axis of a subcarrier.</param>
    [MethodImpl(Kernel)]
    public void Pass(
        ReadOnlySpan<ComplexBuffer<V>> sent,
        ReadOnlySpan<Complex> gains,
        float deviation,
        RandomKey key,
        ReadOnlySpan<ComplexBuffer<V>> received
    )
    {
        int set = samples.Length * transmitters * taps,
            gainsPerSymbol = gains.Length == set ? 0 : set;
        for (int receiver = 0; receiver < samples.Length; receiver++)
        {
            VectorBuffer<V> noise = samples[receiver].Both;
            Gaussian<V>.Fill(OfAntenna(key.For(Purpose.Noise), receiver), noise.Vectors);
            TensorPrimitives.Multiply(noise.Floats, deviation * MathF.Sqrt(size), noise.Floats);
        }
        for (int transmitter = 0; transmitter < transmitters; transmitter++)
        {
            if (interferes)
                DrawOtherData(sent[transmitter], OfAntenna(key.For(Purpose.Interference), transmitter));
            foreach ((int[] group, Complex[] advance) in fractions)
            {
                if (interferes)
                    Synthesise(otherData, 0, allocation.Used, advance, StartOf(-1));
                for (int symbol = 0; symbol < allocation.OfdmSymbols; symbol++)
                {
                    Synthesise(sent[transmitter], symbol * allocation.Used, CountIn(symbol), advance, StartOf(symbol));
                    for (int receiver = 0; receiver < samples.Length; receiver++)
                        foreach (int tap in group)
                            AddEcho(
                                gains[symbol * gainsPerSymbol + (receiver * transmitters + transmitter) * taps + tap],
                                StartOf(symbol) - (int)Math.Ceiling(delays[tap]),
                                samples[receiver],
                                symbol * size
                            );
                }
            }
        }
        for (int receiver = 0; receiver < samples.Length; receiver++)
            Analyse(samples[receiver], received[receiver]);
    }

    private static RandomKey OfAntenna(RandomKey key, int antenna) => antenna == 0 ? key : key.Then(antenna);

    [MethodImpl(Kernel)]
    private void Analyse(in ComplexBuffer<V> received, in ComplexBuffer<V> slots)
    {
        for (int symbol = 0; symbol < allocation.OfdmSymbols; symbol++)
        {
            Span<float> re = received.Re[(symbol * size)..],
                im = received.Im[(symbol * size)..];
            Span<float> slotRe = slots.Re.Slice(symbol * allocation.Used, CountIn(symbol)),
                slotIm = slots.Im[(symbol * allocation.Used)..];
            fft.Transform(re, im);
            for (int i = 0; i < slotRe.Length; i++)
                (slotRe[i], slotIm[i]) = (re[subcarriers[i]] / size, im[subcarriers[i]] / size);
        }
    }

    /// <summary>Where an OFDM symbol starts in the waveform, after its prefix.</summary>
    private int StartOf(int symbol) => (symbol + 1) * (size + prefix) + prefix;

    private int CountIn(int symbol) => Math.Min(subcarriers.Length, allocation.Symbols - symbol * subcarriers.Length);

    /// <summary>Symbols with the power of the first ones on every subcarrier, and signs of their own.</summary>
    private void DrawOtherData(in ComplexBuffer<V> slots, RandomKey key)
    {
        Xoshiro<V>.Fill(key, otherData.Both.Vectors);
        Span<V> re = otherData.ReVectors,
            im = otherData.ImVectors;
        for (int i = 0; i < re.Length; i++)
            (re[i], im[i]) = (
                (re[i] & VectorMath<V>.SignBit) ^ slots.ReVectors[i],
                (im[i] & VectorMath<V>.SignBit) ^ slots.ImVectors[i]
            );
    }

    [MethodImpl(Kernel)]
    private void Synthesise(in ComplexBuffer<V> symbols, int first, int count, Complex[] advance, int start)
    {
        Span<float> re = waveform.Re.Slice(start, size),
            im = waveform.Im.Slice(start, size);
        Span<float> symbolRe = symbols.Re.Slice(first, count),
            symbolIm = symbols.Im.Slice(first, count);
        re.Clear();
        im.Clear();
        for (int i = 0; i < count; i++)
        {
            Complex bin = new Complex(symbolRe[i], symbolIm[i]) * advance[i];
            (re[subcarriers[i]], im[subcarriers[i]]) = ((float)bin.Real, (float)bin.Imaginary);
        }
        fft.Transform(im, re);
        re[^prefix..].CopyTo(waveform.Re[(start - prefix)..]);
        im[^prefix..].CopyTo(waveform.Im[(start - prefix)..]);
    }

    private void AddEcho(Complex gain, int from, in ComplexBuffer<V> received, int to)
    {
        Span<float> re = waveform.Re.Slice(from, size),
            im = waveform.Im.Slice(from, size);
        Span<float> sumRe = received.Re.Slice(to, size),
            sumIm = received.Im.Slice(to, size);
        TensorPrimitives.MultiplyAdd(re, (float)gain.Real, sumRe, sumRe);
        TensorPrimitives.MultiplyAdd(im, (float)-gain.Imaginary, sumRe, sumRe);
        TensorPrimitives.MultiplyAdd(im, (float)gain.Real, sumIm, sumIm);
        TensorPrimitives.MultiplyAdd(re, (float)gain.Imaginary, sumIm, sumIm);
    }
}
