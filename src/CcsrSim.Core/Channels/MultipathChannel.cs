using System.Numerics;
using CcsrSim.Simd;

namespace CcsrSim.Channels;

/// <summary>
/// H(k) = Σ h_l e^(-j 2π k d_l / N), summed directly: a few taps need no FFT, and their delays need not be whole samples.
/// Each term is A cos θ + B sin θ. Where the phase of H does not matter and the delays are symmetric, they are measured from
/// their middle, and the taps at +d and -d share a term, which halves the work.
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

    /// <summary>For each group of vectors, for each term, for each vector: cos θ and sin θ.</summary>
    private readonly VectorBuffer<V> basis;

    /// <summary>For each term, in every lane: the real and imaginary parts of A, then of B.</summary>
    private readonly VectorBuffer<V> coefficients;

    public MultipathChannel(ChannelSettings settings, Allocation allocation, ChannelDetail detail)
        : base(settings, allocation, settings.Profile.Delays.Length)
    {
        double[] given = settings.Profile.Delays;
        keepsResponse = detail == ChannelDetail.Response;
        bool paired = !keepsResponse && given.Zip(given.Reverse()).All(pair => pair.First + pair.Second == given[^1]);
        deviations = [.. settings.Profile.Powers.Select(power => (float)settings.Deviation(power))];
        lineOfSight = (float)settings.LineOfSight;
        pairs = paired ? given.Length / 2 : 0;
        terms = given.Length - pairs;
        coefficients = VectorBuffer<V>.OfVectors(4 * terms);
        basis = new(2 * terms * Block.RoundUp(allocation.Used, VectorsAtOnce * Block.Size));
        for (int slot = 0; slot < allocation.Used; slot++)
        {
            for (int term = 0; term < terms; term++)
            {
                double delay = paired ? given[term] - given[^1] / 2 : given[term];
                (double cos, double sin) = PortableMath.CosSin(allocation.Subcarrier(slot) * delay / allocation.Subcarriers);
                (basis.Floats[BasisIndex(slot, term)], basis.Floats[BasisIndex(slot, term) + V.Count]) = ((float)cos, (float)sin);
            }
        }
    }

    public int Taps => deviations.Length;

    public override Complex Tap(int index) => Paths[index] * deviations[index] + (index == 0 ? lineOfSight : 0);

    /// <summary>What path <paramref name="tap"/> is multiplied by on its way into H.</summary>
    [MethodImpl(Inline)]
    public Complex Contribution(int slot, int tap)
    {
        int index = BasisIndex(slot, tap < terms ? tap : Taps - 1 - tap);
        return deviations[tap] * new Complex(basis.Floats[index], basis.Floats[index + V.Count] * (tap < terms ? -1 : 1));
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
    public override void Evaluate()
    {
        Span<float> re = Paths.Re,
            im = Paths.Im;
        Span<V> coefficient = coefficients.Vectors;
        for (int term = 0; term < terms; term++)
        {
            float hRe = re[term] * deviations[term] + (term == 0 ? lineOfSight : 0),
                hIm = im[term] * deviations[term];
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
        V* wave = basis.Pointer,
            first = coefficients.Pointer,
            end = first + 4 * terms;
        Span<V> re = Response.ReVectors,
            im = Response.ImVectors,
            gains = Gains.Vectors[..(Block.RoundUp(Allocation.Used) / V.Count)];
        for (int i = 0; i < gains.Length; i += VectorsAtOnce)
        {
            V re0 = default,
                im0 = default,
                re1 = default,
                im1 = default;
            for (V* c = first; c < end; c += 4, wave += 2 * VectorsAtOnce)
            {
                V aRe = c[0],
                    aIm = c[1],
                    bRe = c[2],
                    bIm = c[3],
                    cos0 = wave[0],
                    sin0 = wave[1],
                    cos1 = wave[2],
                    sin1 = wave[3];
                re0 += V.Fma(aRe, cos0, bRe * sin0);
                im0 += V.Fma(aIm, cos0, bIm * sin0);
                re1 += V.Fma(aRe, cos1, bRe * sin1);
                im1 += V.Fma(aIm, cos1, bIm * sin1);
            }
            // The last group may have one vector only; then both writes go to it, and the true one comes last.
            int second = Math.Min(i + 1, gains.Length - 1);
            gains[second] = V.Fma(re1, re1, im1 * im1);
            gains[i] = V.Fma(re0, re0, im0 * im0);
            if (keepsResponse)
                (re[second], im[second], re[i], im[i]) = (re1, im1, re0, im0);
        }
    }

    [MethodImpl(Inline)]
    private int BasisIndex(int slot, int term)
    {
        (int vector, int lane) = Math.DivRem(slot, V.Count);
        return 2 * ((vector / VectorsAtOnce * terms + term) * VectorsAtOnce + vector % VectorsAtOnce) * V.Count + lane;
    }
}
