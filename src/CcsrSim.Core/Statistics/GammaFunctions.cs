using CcsrSim.Simd;

namespace CcsrSim.Statistics;

/// <summary>
/// The gamma function and the incomplete beta function, free of the platform's maths library. Their large terms cancel, so the
/// way that those are rounded shows in an interval's ninth digit, which stored results hold.
/// </summary>
internal static class GammaFunctions
{
    /// <summary>Lanczos's approximation, with Pugh's shift and coefficients (2004), and ln(2 √(e/π)).</summary>
    private const double Shift = 10.900511,
        LogScale = 0.6207822376352452;

    private static ReadOnlySpan<double> Coefficients =>
        [
            2.48574089138753565546e-5,
            1.05142378581721974210,
            -3.45687097222016235469,
            4.51227709466894823700,
            -2.98285225323576655721,
            1.05639711577126713077,
            -1.95428773191645869583e-1,
            1.70970543404441224307e-2,
            -5.71926117404305781283e-4,
            4.63399473359905636708e-6,
            -2.71994908488607703910e-9,
        ];

    /// <summary>ln Γ(x) for x > 0.</summary>
    public static double Log(double x)
    {
        if (x < 0.5)
            return Log(x + 1) - PortableMath.Log(x);
        double sum = Coefficients[0];
        for (int i = 1; i < Coefficients.Length; i++)
            sum += Coefficients[i] / (x + i - 1);
        return PortableMath.NearestLog(sum) + LogScale + (x - 0.5) * PortableMath.NearestLog((x - 0.5 + Shift) / Math.E);
    }

    /// <summary>The beta distribution function I_x(a, b).</summary>
    /// <param name="logScale">-ln B(a, b), which a search for x needs only once.</param>
    public static double IncompleteBeta(double a, double b, double x, double logScale)
    {
        if (x is <= 0 or >= 1)
            return Math.Clamp(x, 0, 1);
        double front = PortableMath.Exp(logScale + a * PortableMath.NearestLog(x) + b * PortableMath.NearestLog(1 - x));
        bool below = x < (a + 1) / (a + b + 2);
        // The fraction is modest, so it cannot lift a tail this far out into the digits of a probability.
        double tail = front < 1e-30 ? 0
            : below ? front * Fraction(a, b, x) / a
            : front * Fraction(b, a, 1 - x) / b;
        return below ? tail : 1 - tail;
    }

    /// <summary>
    /// 1 / (1 + d₁ / (1 + d₂ / ...)) of Abramowitz and Stegun 26.5.8, by Lentz's ratios of successive convergents.
    /// </summary>
    private static double Fraction(double a, double b, double x)
    {
        double numerators = 1,
            denominators = 1 / NotZero(1 - (a + b) * x / (a + 1)),
            value = denominators;
        for (int m = 1; m < 50_000; m++)
        {
            Extend(m * (b - m) * x / ((a - 1 + 2 * m) * (a + 2 * m)));
            Extend(-(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 1 + 2 * m)));
            if (Math.Abs(numerators * denominators - 1) <= 1.2e-16)
                break;
        }
        return value;

        [MethodImpl(Inline)]
        void Extend(double term)
        {
            denominators = 1 / NotZero(1 + term * denominators);
            numerators = NotZero(1 + term / numerators);
            value *= denominators * numerators;
        }

        static double NotZero(double divisor) => divisor == 0 ? 1e-300 : divisor;
    }
}
