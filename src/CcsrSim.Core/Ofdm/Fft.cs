using CcsrSim.Simd;

namespace CcsrSim.Ofdm;

/// <summary>An unscaled discrete Fourier transform, with its input and its output in natural order.</summary>
internal interface IFft
{
    const int MinSize = 8;

    /// <summary>The output may be the input. Swapping the real and imaginary parts of both gives the inverse.</summary>
    void Transform(ReadOnlySpan<float> re, ReadOnlySpan<float> im, Span<float> toRe, Span<float> toIm);
}

/// <summary>
/// Stockham's FFT of radix 8, with a last pass of radix 2, 4 or 8. Each pass reads whole vectors from the eighths of the data,
/// and writes its results where the next pass wants them, so nothing is left to reorder. The passes depend on the size alone, so
/// every width rounds in the same way.
/// </summary>
internal sealed unsafe class Fft<V> : IFft
    where V : unmanaged, IVector<V>
{
    private const int Radix = 8;
    private readonly int size;
    private readonly ComplexBuffer<V> ping,
        pong;

    /// <summary>For each pass but the last, for each run of vectors that share them: cos and sin for outputs 1 to 7.</summary>
    private readonly VectorBuffer<V> twiddles;

    private Fft(int size)
    {
        (this.size, ping, pong) = (size, new(size), new(size));
        List<float> table = [];
        for (int stride = 1; stride * Radix < size; stride *= Radix)
            for (int first = 0; first < size / Radix; first += Math.Max(stride, V.Count))
                for (int output = 1; output < Radix; output++)
                {
                    (double Cos, double Sin)[] lanes =
                    [
                        .. from index in Enumerable.Range(first, V.Count)
                select PortableMath.CosSin(-(double)(index - index % stride) * output / size),
            ];
                    table.AddRange([.. lanes.Select(lane => (float)lane.Cos), .. lanes.Select(lane => (float)lane.Sin)]);
                }
        twiddles = new(table.Count);
        table.CopyTo(twiddles.Floats);
    }

    /// <param name="size">A power of two, at least <see cref="IFft.MinSize"/>.</param>
    public static IFft Create(int size) =>
        size >= Radix * V.Count ? new Fft<V>(size)
        : V.Count > Simd256.Count ? Fft<Simd256>.Create(size)
        : V.Count > Simd128.Count ? Fft<Simd128>.Create(size)
        : new SmallDft(size);

    [MethodImpl(Kernel)]
    public void Transform(ReadOnlySpan<float> re, ReadOnlySpan<float> im, Span<float> toRe, Span<float> toIm)
    {
        nint vectors = size / V.Count,
            eighth = vectors / Radix;
        V* from = ping.Both.Pointer,
            to = pong.Both.Pointer,
            twiddle = twiddles.Pointer;
        fixed (
            float* inRe = re[..size],
                inIm = im[..size],
                outRe = toRe[..size],
                outIm = toIm[..size]
        )
        {
            FirstPass((V*)inRe, (V*)inIm, from, twiddle, eighth);
            twiddle += Octet<V>.Twiddles * eighth;
            int stride = Radix;
            for (; stride * Radix < size; stride *= Radix)
            {
                nint run = Math.Max(1, stride / V.Count);
                if (stride < V.Count)
                    NarrowPass(from, to, twiddle, eighth);
                else
                    WidePass(from, to, twiddle, eighth, run);
                twiddle += Octet<V>.Twiddles * (eighth >> (int)nint.Log2(run));
                V* written = to;
                to = from;
                from = written;
            }
            if (stride * 8 == size)
                LastPassOf8(from, (V*)outRe, (V*)outIm, eighth);
            else if (stride * 4 == size)
                LastPassOf4(from, (V*)outRe, (V*)outIm, vectors / 4);
            else
                LastPassOf2(from, (V*)outRe, (V*)outIm, vectors / 2);
        }
    }

    /// <summary>Stride 1: the eight outputs of a lane become neighbours.</summary>
    [MethodImpl(Kernel)]
    private static void FirstPass(V* re, V* im, V* to, V* twiddle, nint eighth)
    {
        for (V* end = re + eighth; re < end; re++, im++, to += Radix, twiddle += Octet<V>.Twiddles)
        {
            var octet = new Octet<V>(re, im, eighth);
            octet.Transform();
            octet.Twiddle(twiddle);
            octet.StoreInterleaved(to, to + Radix * eighth);
        }
    }

    /// <summary>Stride 8, in vectors of 16 lanes.</summary>
    [MethodImpl(Kernel)]
    private static void NarrowPass(V* from, V* to, V* twiddle, nint eighth)
    {
        for (V* end = from + eighth; from < end; from++, to += Radix, twiddle += Octet<V>.Twiddles)
        {
            var octet = new Octet<V>(from, from + Radix * eighth, eighth);
            octet.Transform();
            octet.Twiddle(twiddle);
            octet.StoreInterleavedHalves(to, to + Radix * eighth);
        }
    }

    /// <summary>A stride of <paramref name="run"/> whole vectors.</summary>
    [MethodImpl(Kernel)]
    private static void WidePass(V* from, V* to, V* twiddle, nint eighth, nint run)
    {
        for (V* end = from + eighth; from < end; to += (Radix - 1) * run, twiddle += Octet<V>.Twiddles)
            for (V* endOfRun = from + run; from < endOfRun; from++, to++)
            {
                var octet = new Octet<V>(from, from + Radix * eighth, eighth);
                octet.Transform();
                octet.Twiddle(twiddle);
                octet.Store(to, to + Radix * eighth, run);
            }
    }

    [MethodImpl(Kernel)]
    private static void LastPassOf8(V* from, V* re, V* im, nint eighth)
    {
        for (V* end = from + eighth; from < end; from++, re++, im++)
        {
            var octet = new Octet<V>(from, from + Radix * eighth, eighth);
            octet.Transform();
            octet.Store(re, im, eighth);
        }
    }

    [MethodImpl(Kernel)]
    private static void LastPassOf4(V* from, V* re, V* im, nint quarter)
    {
        for (V* end = from + quarter; from < end; from++, re++, im++)
        {
            ComplexVector<V> a = new(from[0], from[4 * quarter]),
                b = new(from[quarter], from[5 * quarter]),
                c = new(from[2 * quarter], from[6 * quarter]),
                d = new(from[3 * quarter], from[7 * quarter]);
            ComplexVector<V>.Butterfly(ref a, ref c);
            ComplexVector<V>.Butterfly(ref b, ref d);
            ComplexVector<V>.Butterfly(ref a, ref b);
            ComplexVector<V>.TurnedButterfly(ref c, ref d);
            (re[0], re[quarter], re[2 * quarter], re[3 * quarter]) = (a.Re, c.Re, b.Re, d.Re);
            (im[0], im[quarter], im[2 * quarter], im[3 * quarter]) = (a.Im, c.Im, b.Im, d.Im);
        }
    }

    [MethodImpl(Kernel)]
    private static void LastPassOf2(V* from, V* re, V* im, nint half)
    {
        for (V* end = from + half; from < end; from++, re++, im++)
        {
            ComplexVector<V> a = new(from[0], from[2 * half]),
                b = new(from[half], from[3 * half]);
            ComplexVector<V>.Butterfly(ref a, ref b);
            (re[0], re[half], im[0], im[half]) = (a.Re, b.Re, a.Im, b.Im);
        }
    }
}
