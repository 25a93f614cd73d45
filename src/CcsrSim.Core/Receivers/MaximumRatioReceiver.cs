using CcsrSim.Simd;

namespace CcsrSim.Receivers;

/// <summary>One transmit antenna: Σ H*y and Σ |H|² over the receive antennas.</summary>
internal sealed class MaximumRatioReceiver<V>(ReceiverSettings settings) : SampleReceiver<V>(settings)
    where V : unmanaged, IVector<V>
{
    [MethodImpl(Kernel)]
    protected override void Match(ComplexPlanes<V> h, ComplexPlanes<V> y, Span<V> sums, Span<V> gains)
    {
        V kappa = Settings.Kappa;
        for (int i = 0; i < gains.Length; i++)
        {
            ComplexVector<V> sum = default;
            V gain = default;
            for (int antenna = 0; antenna < y.Planes.Length; antenna++)
            {
                ComplexVector<V> path = h[antenna, i];
                sum += path.Dot(y[antenna, i]);
                gain += path.Power;
            }
            sums[i] = sum.Re * kappa;
            sums[gains.Length + i] = sum.Im * kappa;
            gains[i] = gain;
        }
    }
}
