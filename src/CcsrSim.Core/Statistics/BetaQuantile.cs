using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace CcsrSim.Statistics;

/// <summary>
/// Quantiles of the beta distribution for shapes from below 1 to 1e300, beyond what the incomplete beta function can do.
/// </summary>
internal static class BetaQuantile
{
    private const double NearlyNormal = 500,
        NearlyGamma = 2000;

    public static double Of(double a, double b, double probability)
    {
        if (a > b)
            return 1 - Of(b, a, 1 - probability);
        if (a > NearlyNormal)
        {
            // Cornish-Fisher: the normal quantile, corrected for skewness.
            double z = Normal.InvCDF(0, 1, probability),
                size = a + b,
                mean = a / size;
            double skewness = 2 * (1 - 2 * mean) / Math.Sqrt(a * (1 - mean));
            return mean + (z + skewness * (z * z - 1) / 6) * Math.Sqrt(a * (1 - mean)) / (size + 0.5);
        }
        if (b > NearlyGamma * Math.Max(a, 1))
        {
            double gamma = SpecialFunctions.GammaLowerRegularizedInv(a, probability);
            return gamma / (b + (a - 1 + gamma) / 2);
        }
        // The root is sought in the logit, where an absolute tolerance is a relative one at both ends.
        double Excess(double logit) => SpecialFunctions.BetaRegularized(a, b, SpecialFunctions.Logistic(logit)) - probability;
        const double Range = 36;
        return Excess(-Range) >= 0 ? 0
            : Excess(Range) <= 0 ? 1
            : SpecialFunctions.Logistic(Brent.FindRoot(Excess, -Range, Range, 1e-11, 500));
    }
}
