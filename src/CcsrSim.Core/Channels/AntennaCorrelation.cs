using CcsrSim.Simd;

namespace CcsrSim.Channels;

/// <summary>
/// One end of the Kronecker model: antennas i and j of N have the correlation x^(((i - j) / (N - 1))²). Independent paths are
/// mixed by that matrix's Cholesky factor.
/// </summary>
internal sealed class AntennaCorrelation<V>
    where V : unmanaged, IVector<V>
{
    /// <summary>Added to the diagonal, because a long array's matrix is singular to double precision.</summary>
    private const double Loading = 1e-10;
    private readonly float[] factor;
    private readonly int antennas,
        stride;

    /// <param name="stride">The vectors from one antenna's paths to the next one's.</param>
    public AntennaCorrelation(int antennas, double outermost, int stride)
    {
        (this.antennas, this.stride) = (antennas, stride);
        double[] lower = new double[antennas * antennas];
        for (int i = 0; i < antennas; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double distance = (i - j) / (antennas - 1.0),
                    rest = i == j ? 1 + Loading : PortableMath.Exp(distance * distance * PortableMath.Log(outermost));
                for (int k = 0; k < j; k++)
                    rest -= lower[i * antennas + k] * lower[j * antennas + k];
                lower[i * antennas + j] = i == j ? Math.Sqrt(rest) : rest / lower[j * antennas + j];
            }
        }
        factor = [.. lower.Select(value => (float)value)];
    }

    /// <summary>The last antenna goes first, as it is made from those before it.</summary>
    [MethodImpl(Kernel)]
    public void Apply(Span<V> paths)
    {
        for (int array = 0; array < paths.Length; array += antennas * stride)
        {
            for (int i = antennas - 1; i >= 0; i--)
            {
                for (int first = array; first < array + stride; first++)
                {
                    V sum = default;
                    for (int j = 0; j <= i; j++)
                        sum = V.Fma(factor[i * antennas + j], paths[first + j * stride], sum);
                    paths[first + i * stride] = sum;
                }
            }
        }
    }
}
