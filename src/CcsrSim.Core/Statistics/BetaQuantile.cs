using CcsrSim.Simd;
using MathNet.Numerics.RootFinding;

namespace CcsrSim.Statistics;

/// <summary>
/// The 2.5% and 97.5% quantiles of the beta distribution for shapes from below 1 to 1e300, beyond what the incomplete beta
/// function can do. They have the same bits on every machine.
/// </summary>
internal static class BetaQuantile
{
    private const double Tail = 0.025,
        NormalQuantile = 1.959963984540054;
    private const double NearlyNormal = 500,
        NearlyGamma = 2000;

    public static double Of(double a, double b, bool upper)
    {
        if (a > b)
            return 1 - Of(b, a, !upper);
        (double probability, double z) = upper ? (1 - Tail, NormalQuantile) : (Tail, -NormalQuantile);
        if (a > NearlyNormal)
        {
            // Cornish-Fisher: the normal quantile, corrected for skewness.
            double size = a + b,
                mean = a / size;
            double skewness = 2 * (1 - 2 * mean) / Math.Sqrt(a * (1 - mean));
            return mean + (z + skewness * (z * z - 1) / 6) * Math.Sqrt(a * (1 - mean)) / (size + 0.5);
        }
        if (b > NearlyGamma * Math.Max(a, 1))
        {
            double gamma = GammaQuantile(a, probability, z);
            return gamma / (b + (a - 1 + gamma) / 2);
        }
        // The root is sought in the logit, where an absolute tolerance is a relative one at both ends.
        double logScale = GammaFunctions.Log(a + b) - GammaFunctions.Log(a) - GammaFunctions.Log(b);
        double Excess(double logit) => GammaFunctions.IncompleteBeta(a, b, Logistic(logit), logScale) - probability;
        const double Range = 36;
        return Excess(-Range) >= 0 ? 0
            : Excess(Range) <= 0 ? 1
            : Logistic(Brent.FindRoot(Excess, -Range, Range, 1e-11, 500));
    }

    private static double Logistic(double logit) => 1 / (PortableMath.Exp(-logit) + 1);

    /// <summary>
    /// Newton's method on ln P(a, x) over ln x. That curve is concave, so the steps close in from below after the first.
    /// </summary>
    /// <param name="z">The normal quantile of the same probability, for Wilson and Hilferty's first guess.</param>
    private static double GammaQuantile(double a, double probability, double z)
    {
        double root = 1 - 1 / (9 * a) + z / (3 * Math.Sqrt(a)),
            logX = PortableMath.Log(a) + (root > 0.1 ? 3 * PortableMath.Log(root) : 0),
            target = PortableMath.Log(probability * a) + GammaFunctions.Log(a);
        for (int i = 0; i < 100; i++)
        {
            // P(a, x) = x^a e^-x series / Γ(a + 1), and its logarithm rises by a / series.
            double x = PortableMath.Exp(logX),
                series = 1;
            for (double term = 1, n = a + 1; term > 1e-17 * series; n++)
                series += term *= x / n;
            double step = (target - (a * logX - x + PortableMath.Log(series))) * series / a;
            logX += step;
            if (Math.Abs(step) < 1e-9)
                break;
        }
        return PortableMath.Exp(logX);
    }
}
