using CcsrSim.Simd;

namespace CcsrSim.Ofdm;

/// <summary>The transform as a plain sum, for 8 and 16 points, whose eighths do not fill a vector.</summary>
internal sealed class SmallDft : IFft
{
    private readonly int size;
    private readonly ComplexBuffer<Simd128> matrix,
        sums;

    public SmallDft(int size)
    {
        (this.size, matrix, sums) = (size, new(size * size), new(size));
        for (int i = 0; i < size * size; i++)
        {
            (double cos, double sin) = PortableMath.CosSin((double)(i / size * (i % size)) / size);
            matrix[i] = new(cos, -sin);
        }
    }

    [MethodImpl(Kernel)]
    public void Transform(ReadOnlySpan<float> re, ReadOnlySpan<float> im, Span<float> toRe, Span<float> toIm)
    {
        Span<Simd128> cos = matrix.ReVectors,
            sin = matrix.ImVectors;
        int vectors = size / Simd128.Count;
        for (int bins = 0; bins < vectors; bins++)
        {
            ComplexVector<Simd128> sum = default;
            for (int n = 0; n < size; n++)
                sum.AddFusedProduct(re[n], im[n], cos[n * vectors + bins], sin[n * vectors + bins]);
            (sums.ReVectors[bins], sums.ImVectors[bins]) = (sum.Re, sum.Im);
        }
        sums.Re[..size].CopyTo(toRe);
        sums.Im[..size].CopyTo(toIm);
    }
}
