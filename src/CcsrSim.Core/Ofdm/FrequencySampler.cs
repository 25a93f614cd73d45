using CcsrSim.Channels;
using CcsrSim.Randomness;
using CcsrSim.Simd;

namespace CcsrSim.Ofdm;

/// <summary>y = H x + n on each subcarrier.</summary>
internal sealed class FrequencySampler<V>(Fading<V> fading) : Sampler<V>(fading)
    where V : unmanaged, IVector<V>
{
    [MethodImpl(Kernel)]
    protected override void Carry(float deviation, RandomKey key)
    {
        Gaussian<V>.Fill(key.For(Purpose.Noise), Received.All.Vectors);
        (ComplexPlanes<V> x, ComplexPlanes<V> h, ComplexPlanes<V> y) = (Sent, Fading.Responses, Received);
        (int transmit, int receive) = (Antennas.Transmit, Antennas.Receive);
        V noise = deviation;
        for (int plane = 0; plane < y.Planes.Length; plane++)
        {
            nint firstSent = plane / receive * transmit,
                firstPair = plane % receive * transmit;
            for (nint i = 0; i < y.Vectors; i++)
            {
                ComplexVector<V> sum = y[plane, i] * noise;
                for (nint antenna = 0; antenna < transmit; antenna++)
                    sum += h[firstPair + antenna, i] * x[firstSent + antenna, i];
                y[plane, i] = sum;
            }
        }
    }
}
