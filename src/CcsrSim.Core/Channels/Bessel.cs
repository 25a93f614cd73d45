using CcsrSim.Simd;

namespace CcsrSim.Channels;

/// <summary>The autocorrelation of Clarke's model, with the same bits on every machine.</summary>
internal static class Bessel
{
    private const int Nodes = 16;
    private static readonly double[] Sines =
    [
        .. Enumerable.Range(0, Nodes).Select(k => PortableMath.CosSin((k + 0.5) / (4 * Nodes)).Sin),
    ];

    /// <summary>J0(2π · <paramref name="cycles"/>), to about 1e-15.</summary>
    public static double J0(double cycles)
    {
        cycles = Math.Abs(cycles);
        // The mean of cos(x sin θ) by the midpoint rule errs by J64(x), and from x = 25 on Hankel's series is as good.
        if (cycles < 4)
            return Sines.Sum(sine => PortableMath.CosSin(cycles * sine).Cos) / Nodes;
        double x = 2 * Math.PI * cycles,
            term = 1,
            p = 0,
            q = 0;
        for (int k = 0; k < 24; k += 2)
        {
            p += term;
            term *= (2 * k + 1) * (2 * k + 1) / (8 * x * (k + 1));
            q += term;
            term *= -(2 * k + 3) * (2 * k + 3) / (8 * x * (k + 2));
        }
        (double cos, double sin) = PortableMath.CosSin(cycles - Math.Floor(cycles) - 0.125);
        return Math.Sqrt(2 / (Math.PI * x)) * (p * cos + q * sin);
    }
}
