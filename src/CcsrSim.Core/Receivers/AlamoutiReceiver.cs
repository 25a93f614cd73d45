using CcsrSim.Simd;

namespace CcsrSim.Receivers;

/// <summary>
/// From y = h0 x0 + h1 x1 and then y' = h1 x0* - h0 x1*, the sums h0* y + h1 y'* and h1* y - h0 y'* each hold one symbol alone,
/// with the gain |h0|² + |h1|².
/// </summary>
internal sealed class AlamoutiReceiver<V>(ReceiverSettings settings) : SampleReceiver<V>(settings)
    where V : unmanaged, IVector<V>
{
    [MethodImpl(Kernel)]
    protected override void Match(ComplexPlanes<V> h, ComplexPlanes<V> y, Span<V> sums, Span<V> gains)
    {
        V kappa = Settings.Kappa;
        int antennas = Settings.Antennas.Receive;
        for (int i = 0; i < gains.Length; i++)
        {
            ComplexVector<V> sum0 = default,
                sum1 = default;
            V gain = default;
            for (int antenna = 0; antenna < antennas; antenna++)
            {
                ComplexVector<V> h0 = h[2 * antenna, i],
                    h1 = h[2 * antenna + 1, i],
                    first = y[antenna, i],
                    second = y[antennas + antenna, i];
                sum0 += h0.Dot(first) + second.Dot(h1);
                sum1 += h1.Dot(first) - second.Dot(h0);
                gain += h0.Power + h1.Power;
            }
            sums[i] = sum0.Re * kappa;
            sums[gains.Length + i] = sum1.Re * kappa;
            sums[2 * gains.Length + i] = sum0.Im * kappa;
            sums[3 * gains.Length + i] = sum1.Im * kappa;
            gains[i] = gain;
        }
    }
}
