namespace CcsrSim.Simd;

/// <summary>
/// Double-precision functions that give the same bits on every machine, which the platform's exp, log and sin do not promise.
/// Every constant that feeds a simulation comes from here.
/// </summary>
internal static class PortableMath
{
    private const double Ln2 = 0.6931471805599453;
    private const double Ln10 = 2.302585092994046;

    public static double FromDecibels(double decibels) => Exp(decibels * (Ln10 / 10));

    public static double ToDecibels(double ratio) => Log(ratio) * (10 / Ln10);

    public static double Exp(double x)
    {
        if (x < -746)
            return 0;
        double exponent = Math.Round(Math.Min(x, 710) / Ln2);
        double reduced = x - exponent * 6.93147180369123816490e-01 - exponent * 1.90821492927058770002e-10; // ln 2 in two parts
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
