using System.Globalization;
using System.Numerics;

namespace CcsrSim.Statistics;

/// <summary>
/// A sum of doubles without rounding, as mantissa · 2^exponent. Its value does not depend on the order of the terms.
/// </summary>
internal readonly record struct ExactSum
{
    private const int SmallestExponent = -1200;
    private readonly BigInteger mantissa;
    private readonly int exponent;

    /// <summary>
    /// Normalises, so that equal values are equal: the exponent is 0, or it is negative and the mantissa is odd.
    /// </summary>
    public ExactSum(BigInteger mantissa, int exponent)
    {
        int shift =
            exponent >= 0 || mantissa.IsZero ? -exponent : Math.Min(-exponent, (int)BigInteger.TrailingZeroCount(mantissa));
        this.mantissa = mantissa >> shift;
        this.exponent = exponent + shift;
    }

    public double Value
    {
        get
        {
            int excess = (int)Math.Max(0, mantissa.GetBitLength() - 62);
            return Math.ScaleB((long)(mantissa >> excess), exponent + excess);
        }
    }

    public static ExactSum operator +(ExactSum a, ExactSum b)
    {
        int exponent = Math.Min(a.exponent, b.exponent);
        return new((a.mantissa << (a.exponent - exponent)) + (b.mantissa << (b.exponent - exponent)), exponent);
    }

    /// <summary>Reads what <see cref="ToString"/> writes.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out ExactSum sum)
    {
        int power = text.IndexOf('p'),
            exponent = 0;
        BigInteger mantissa = default;
        bool valid =
            text.Length < 500
            && BigInteger.TryParse(
                power < 0 ? text : text[..power],
                NumberStyles.AllowLeadingSign,
                CultureInfo.InvariantCulture,
                out mantissa
            )
            && (
                power < 0
                || int.TryParse(text[(power + 1)..], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out exponent)
            )
            && exponent is >= SmallestExponent and <= 0
            && mantissa.GetBitLength() + exponent < 200;
        sum = valid ? new(mantissa, exponent) : default;
        return valid;
    }

    /// <summary>"12" for a whole number, and "3p-2" for 3 · 2⁻².</summary>
    public override string ToString() =>
        exponent == 0
            ? mantissa.ToString(CultureInfo.InvariantCulture)
            : string.Create(CultureInfo.InvariantCulture, $"{mantissa}p{exponent}");
}
