namespace CcsrSim.Simd;

/// <summary>
/// Double-precision functions that give the same bits on every machine, which the platform's exp, log and sin do not promise.
/// Every constant that feeds a simulation comes from here.
/// </summary>
internal static class PortableMath
{
    private const double Ln2 = 0.6931471805599453;

    /// <summary>ln 2 in two parts, of which the first times any exponent is exact.</summary>
    private const double Ln2High = 6.93147180369123816490e-01,
        Ln2Low = 1.90821492927058770002e-10;
    private const double Ln10 = 2.302585092994046;

    public static double FromDecibels(double decibels) => Exp(decibels * (Ln10 / 10));

    public static double ToDecibels(double ratio) => Log(ratio) * (10 / Ln10);

    public static double Exp(double x)
    {
        if (x < -746)
            return 0;
        double exponent = Math.Round(Math.Min(x, 710) / Ln2);
        double reduced = x - exponent * Ln2High - exponent * Ln2Low;
        return Math.ScaleB(1 + ExpSeries(reduced), (int)exponent);
    }

    /// <summary>e^x - 1, without cancellation near 0.</summary>
    public static double ExpM1(double x) => Math.Abs(x) < Ln2 / 2 ? ExpSeries(x) : Exp(x) - 1;

    public static double Log(double x)
    {
        if (x <= 0)
            return double.NegativeInfinity;
        int exponent = Math.ILogB(x * Math.Sqrt(2));
        double mantissa = Math.ScaleB(x, -exponent);
        return exponent * Ln2 + TwiceAtanh((mantissa - 1) / (mantissa + 1));
    }

    /// <summary>ln x for x > 0, nearly always the nearest double, where <see cref="Log"/> may be a last digit off.</summary>
    public static double NearestLog(double x)
    {
        int exponent = Math.ILogB(x * Math.Sqrt(2));
        double excess = Math.ScaleB(x, -exponent) - 1,
            s = excess / (2 + excess),
            tail = 0;
        for (int n = 23; n > 1; n -= 2)
            tail = (tail + 2.0 / n) * (s * s);
        // 2 atanh s = 2s + s · tail. What rounding took from s, and from the sum of the two large terms, is added back.
        double lostFromS = Math.FusedMultiplyAdd(-s, excess, excess - 2 * s) / (2 + excess),
            sum = exponent * Ln2High + 2 * s,
            lostFromSum = exponent * Ln2High - sum + 2 * s;
        return sum + (s * tail + (2 * lostFromS + lostFromSum + exponent * Ln2Low));
    }

    /// <summary>ln(1 + x), without cancellation near 0.</summary>
    public static double LogP1(double x) => Math.Abs(x) < 0.25 ? TwiceAtanh(x / (2 + x)) : Log(1 + x);

    /// <summary>The cosine and sine of 2π · <paramref name="turns"/>.</summary>
    public static (double Cos, double Sin) CosSin(double turns)
    {
        double quarters = Math.Round(4 * turns);
        double angle = 2 * Math.PI * (turns - quarters / 4);
        double cos = 1,
            sin = 1;
        for (int n = 18; n > 0; n -= 2)
        {
            cos = 1 - cos * angle * angle / (n * (n - 1));
            sin = 1 - sin * angle * angle / (n * (n + 1));
        }
        sin *= angle;
        return ((long)quarters & 3) switch
        {
            0 => (cos, sin),
            1 => (-sin, cos),
            2 => (-cos, -sin),
            _ => (sin, -cos),
        };
    }

    private static double ExpSeries(double x)
    {
        double sum = 0;
        for (int n = 14; n > 0; n--)
            sum = (1 + sum) * (x / n);
        return sum;
    }

    private static double TwiceAtanh(double s)
    {
        double sum = 0;
        for (int n = 21; n > 0; n -= 2)
            sum = sum * (s * s) + 2.0 / n;
        return s * sum;
    }
}
