using CcsrSim.Channels;
using CcsrSim.Randomness;
using CcsrSim.Simd;

namespace CcsrSim.Ofdm;

/// <summary>y = H x + n on each subcarrier.</summary>
internal sealed class FrequencyDomain<V>(Channel<V> channel) : IDomain<V>
    where V : unmanaged, IVector<V>
{
    private readonly ComplexBuffer<V> noise = new(channel.Allocation.Symbols);

    [MethodImpl(Kernel)]
    public void Pass(in ComplexBuffer<V> slots, float deviation, RandomKey key)
    {
        Gaussian<V>.Fill(key.For(Purpose.Noise), noise.Both.Vectors);
        Span<V> re = slots.ReVectors,
            im = slots.ImVectors,
            hRe = channel.Response.ReVectors,
            hIm = channel.Response.ImVectors;
        Span<V> nRe = noise.ReVectors,
            nIm = noise.ImVectors;
        for (int i = 0; i < re.Length; i++)
            (re[i], im[i]) = (
                hRe[i] * re[i] - hIm[i] * im[i] + nRe[i] * deviation,
                hRe[i] * im[i] + hIm[i] * re[i] + nIm[i] * deviation
            );
    }
}
