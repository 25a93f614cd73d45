using System.Numerics;
using CcsrSim.Simd;

namespace CcsrSim.Channels;

/// <summary>
/// H(k) = Σ h_l e^(-j 2π k d_l / N), summed directly: a few taps need no FFT, and their delays need not be whole samples.
/// Each term is A cos θ + B sin θ. Where only the phases between antennas matter, two symmetries halve the work twice. Symmetric
/// delays are measured from their middle, so that the taps at +d and -d share a term. And adjacent subcarriers are counted from
/// their middle, so that +k and -k share all their products; that only turns each tap by a fixed angle, which changes no
/// distribution. For the time domain the taps are turned back first.
/// </summary>
internal sealed class MultipathChannel<V> : Channel<V>
    where V : unmanaged, IVector<V>
{
    private const int VectorsAtOnce = 2;
    private readonly float[] deviations;
    private readonly float lineOfSight;
    private readonly bool keepsResponse;
    private readonly int pairs,
        terms;

    /// <summary>The slot that subcarriers are counted from, at the start of a block. Those below mirror those above.</summary>
    private readonly int middle;

    /// <summary>Where the taps' own phases count: each one's phase at the middle.</summary>
    private readonly (float Re, float Im)[]? toMiddle;

    /// <summary>For each group of vectors, for each term, for each vector: cos θ and sin θ.</summary>
    private readonly VectorBuffer<V> basis;

    /// <summary>For each term: the real and imaginary parts of A, then of B.</summary>
    private readonly ThreadBuffer<float> coefficients;

    public MultipathChannel(ChannelSettings settings, Allocation allocation, ChannelDetail detail)
        : base(settings, allocation, settings.Profile.Delays.Length)
    {
        double[] given = settings.Profile.Delays;
        keepsResponse = detail != ChannelDetail.Gains;
        bool paired =
            detail < ChannelDetail.Response && given.Zip(given.Reverse()).All(pair => pair.First + pair.Second == given[^1]);
        deviations = [.. settings.Profile.Powers.Select(power => (float)settings.Deviation(power))];
        lineOfSight = (float)settings.LineOfSight;
        pairs = paired ? given.Length / 2 : 0;
        terms = given.Length - pairs;
        coefficients = new(4 * terms);
        middle = detail == ChannelDetail.Response || allocation.Spread ? 0 : Block.RoundUp((allocation.Used + 1) / 2);
        if (detail == ChannelDetail.Taps && middle > 0)
        {
            var turns = given.Select(delay => PortableMath.CosSin((middle - 0.5) * delay / allocation.Subcarriers));
            toMiddle = [.. turns.Select(turn => ((float)turn.Cos, (float)-turn.Sin))];
        }
        int slots = middle > 0 ? middle : allocation.Used;
        basis = new(2 * terms * Block.RoundUp(slots, VectorsAtOnce * Block.Size));
        for (int slot = 0; slot < slots; slot++)
        {
            double subcarrier = middle > 0 ? slot + 0.5 : allocation.Subcarrier(slot);
            for (int term = 0; term < terms; term++)
            {
                double delay = paired ? given[term] - given[^1] / 2 : given[term];
                (double cos, double sin) = PortableMath.CosSin(subcarrier * delay / allocation.Subcarriers);
                (basis.Floats[BasisIndex(slot, term)], basis.Floats[BasisIndex(slot, term) + V.Count]) = ((float)cos, (float)sin);
            }
        }
    }

    public int Taps => deviations.Length;

    [MethodImpl(Kernel)]
    public override void WriteTaps(Span<Complex> taps, Complex turn)
    {
        Span<float> re = Paths.Re,
            im = Paths.Im;
        for (int tap = 0; tap < taps.Length; tap++)
            taps[tap] = new((double)re[tap] * deviations[tap], (double)im[tap] * deviations[tap]);
        taps[0] += lineOfSight * turn;
    }

    /// <summary>What path <paramref name="tap"/> is multiplied by on its way into H.</summary>
    [MethodImpl(Inline)]
    public Complex Contribution(int slot, int tap)
    {
        bool mirroredSlot = slot < middle,
            mirroredTap = tap >= terms;
        int index = BasisIndex(mirroredSlot ? middle - 1 - slot : slot - middle, mirroredTap ? Taps - 1 - tap : tap);
        float sin = basis.Floats[index + V.Count];
        Complex contribution = deviations[tap] * new Complex(basis.Floats[index], mirroredSlot == mirroredTap ? -sin : sin);
        return toMiddle is null ? contribution : contribution * new Complex(toMiddle[tap].Re, toMiddle[tap].Im);
    }

    [MethodImpl(Kernel)]
    public override void ForceGain(int slot, double gain)
    {
        Span<Complex> contributions = stackalloc Complex[Taps];
        Complex response = 0;
        double norm = 0;
        for (int tap = 0; tap < Taps; tap++)
        {
            contributions[tap] = Contribution(slot, tap);
            response += contributions[tap] * Paths[tap];
            norm += (double)deviations[tap] * deviations[tap];
        }
        Complex change = response * (Math.Sqrt(gain / (response * Complex.Conjugate(response)).Real) - 1) / norm;
        for (int tap = 0; tap < Taps; tap++)
            Paths[tap] += change * Complex.Conjugate(contributions[tap]);
    }

    [MethodImpl(Kernel)]
    public override void Evaluate(Complex turn)
    {
        Span<float> re = Paths.Re,
            im = Paths.Im;
        Span<float> coefficient = coefficients.Span;
        for (int term = 0; term < terms; term++)
        {
            float hRe = re[term] * deviations[term] + (term == 0 ? lineOfSight * (float)turn.Real : 0),
                hIm = im[term] * deviations[term] + (term == 0 ? lineOfSight * (float)turn.Imaginary : 0);
            if (toMiddle?[term] is (float cos, float sin))
                (hRe, hIm) = (hRe * cos - hIm * sin, hRe * sin + hIm * cos);
            int mirror = Taps - 1 - term;
            (float gRe, float gIm) = term < pairs ? (re[mirror] * deviations[mirror], im[mirror] * deviations[mirror]) : (0, 0);
            coefficient[4 * term] = hRe + gRe;
            coefficient[4 * term + 1] = hIm + gIm;
            coefficient[4 * term + 2] = hIm - gIm;
            coefficient[4 * term + 3] = gRe - hRe;
        }
        SumTerms();
        Allocation.Repeat(Gains.Floats);
        if (keepsResponse)
        {
            Allocation.Repeat(Response.Re);
            Allocation.Repeat(Response.Im);
        }
    }

    [MethodImpl(Kernel)]
    private unsafe void SumTerms()
    {
        V* wave = basis.Pointer;
        nint below = middle / V.Count,
            above = Block.RoundUp(Allocation.Used) / V.Count - below;
        float* first = coefficients.Pointer;
        for (nint i = 0; i < Math.Max(below, above); i += VectorsAtOnce)
        {
            Sums sums0 = default,
                sums1 = default;
            for (float* c = first, end = first + 4 * terms; c < end; c += 4, wave += 2 * VectorsAtOnce)
            {
                V aRe = c[0],
                    aIm = c[1],
                    bRe = c[2],
                    bIm = c[3];
                sums0.Add(aRe, aIm, wave[0], bRe, bIm, wave[1]);
                sums1.Add(aRe, aIm, wave[2], bRe, bIm, wave[3]);
            }
            Store(sums0, i, below, above);
            Store(sums1, i + 1, below, above);
        }
    }

    /// <summary>Writes the vectors that are <paramref name="i"/> above and below the middle, as far as they exist.</summary>
    [MethodImpl(Inline)]
    private unsafe void Store(in Sums sums, nint i, nint below, nint above)
    {
        if (i < above)
        {
            V re = sums.EvenRe + sums.OddRe,
                im = sums.EvenIm + sums.OddIm;
            Gains.Pointer[below + i] = V.Fma(re, re, im * im);
            if (keepsResponse)
                Responses[0, below + i] = new(re, im);
        }
        if (i < below)
        {
            V re = sums.EvenRe - sums.OddRe,
                im = sums.EvenIm - sums.OddIm;
            Gains.Pointer[below - 1 - i] = V.Reverse(V.Fma(re, re, im * im));
            if (keepsResponse)
                Responses[0, below - 1 - i] = new(V.Reverse(re), V.Reverse(im));
        }
    }

    [MethodImpl(Inline)]
    private int BasisIndex(int slot, int term)
    {
        (int vector, int lane) = Math.DivRem(slot, V.Count);
        return 2 * ((vector / VectorsAtOnce * terms + term) * VectorsAtOnce + vector % VectorsAtOnce) * V.Count + lane;
    }

    /// <summary>Σ A cos θ and Σ B sin θ.</summary>
    private struct Sums
    {
        public V EvenRe,
            EvenIm,
            OddRe,
            OddIm;

        [MethodImpl(Inline)]
        public void Add(V aRe, V aIm, V cos, V bRe, V bIm, V sin)
        {
            EvenRe = V.Fma(aRe, cos, EvenRe);
            EvenIm = V.Fma(aIm, cos, EvenIm);
            OddRe = V.Fma(bRe, sin, OddRe);
            OddIm = V.Fma(bIm, sin, OddIm);
        }
    }
}
