using System.Numerics;
using CcsrSim.Simd;

namespace CcsrSim.Ofdm;

/// <summary>An unscaled discrete Fourier transform in place. Swapping the two arguments gives the inverse.</summary>
internal interface IFft
{
    const int MinSize = 8;

    void Transform(Span<float> re, Span<float> im);
}

/// <summary>
/// Pease's radix-2 FFT. Every stage joins the two halves of the data and interleaves the results, so it runs on whole
/// vectors throughout, and rounds in the same way at every width.
/// </summary>
internal sealed class Fft<V> : IFft
    where V : unmanaged, IVector<V>
{
    private readonly ComplexBuffer<V> ping,
        pong;
    private readonly ComplexBuffer<V>[] twiddles;
    private readonly int[] bitReversed;

    private Fft(int size)
    {
        int stages = BitOperations.Log2((uint)size);
        (ping, pong) = (new(size), new(size));
        twiddles = new ComplexBuffer<V>[stages];
        for (int stage = 0; stage < stages; stage++)
        {
            twiddles[stage] = new(size / 2);
            for (int i = 0; i < size / 2; i++)
            {
                (double cos, double sin) = PortableMath.CosSin((double)(i >> stage << stage) / size);
                twiddles[stage][i] = new(cos, -sin);
            }
        }
        bitReversed = new int[size];
        for (int i = 1; i < size; i++)
            bitReversed[i] = (bitReversed[i >> 1] >> 1) | ((i & 1) << (stages - 1));
    }

    /// <param name="size">A power of two, at least <see cref="IFft.MinSize"/>.</param>
    public static IFft Create(int size) => size >= 2 * V.Count ? new Fft<V>(size) : new Fft<Simd128>(size);

    [MethodImpl(Kernel)]
    public void Transform(Span<float> re, Span<float> im)
    {
        (ComplexBuffer<V> from, ComplexBuffer<V> to) = (ping, pong);
        re[..bitReversed.Length].CopyTo(from.Re);
        im[..bitReversed.Length].CopyTo(from.Im);
        foreach (ComplexBuffer<V> twiddle in twiddles)
        {
            Stage(from, twiddle, to, bitReversed.Length / 2 / V.Count);
            (from, to) = (to, from);
        }
        Span<float> scrambledRe = from.Re,
            scrambledIm = from.Im;
        for (int i = 0; i < bitReversed.Length; i++)
        {
            re[i] = scrambledRe[bitReversed[i]];
            im[i] = scrambledIm[bitReversed[i]];
        }
    }

    [MethodImpl(Kernel)]
    private static void Stage(in ComplexBuffer<V> from, in ComplexBuffer<V> twiddle, in ComplexBuffer<V> to, int half)
    {
        Span<V> re = from.ReVectors,
            im = from.ImVectors,
            cos = twiddle.ReVectors,
            sin = twiddle.ImVectors;
        Span<V> outRe = to.ReVectors,
            outIm = to.ImVectors;
        for (int i = 0; i < half; i++)
        {
            V dRe = re[i] - re[half + i],
                dIm = im[i] - im[half + i];
            V evenRe = re[i] + re[half + i],
                oddRe = dRe * cos[i] - dIm * sin[i];
            V evenIm = im[i] + im[half + i],
                oddIm = dRe * sin[i] + dIm * cos[i];
            V.Interleave(ref evenRe, ref oddRe);
            V.Interleave(ref evenIm, ref oddIm);
            outRe[2 * i] = evenRe;
            outRe[2 * i + 1] = oddRe;
            outIm[2 * i] = evenIm;
            outIm[2 * i + 1] = oddIm;
        }
    }
}
