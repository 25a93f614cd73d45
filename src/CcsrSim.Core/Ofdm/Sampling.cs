using System.Numerics;
using CcsrSim.Simd;

namespace CcsrSim.Ofdm;

/// <summary>The continuous waveform, sampled a fraction of a sample late, and what the taps take from those samples.</summary>
internal sealed record Sampling(double Fraction, Sampling.Share[] Shares)
{
    /// <summary>What rounding to float32 does to a phase factor anyway.</summary>
    private const double Tolerance = 1.0 / (1 << 24);

    /// <summary>An inverse transform takes as long as this many echoes.</summary>
    private const int TransformCost = 9;

    /// <summary>
    /// The samplings that give every tap its delay, which is a whole number of samples less a fraction. A few fractions get one
    /// each; many are interpolated between about nine, which is as exact and takes fewer transforms.
    /// </summary>
    /// <param name="band">The highest used frequency, in turns per sample.</param>
    public static Sampling[] For(double[] delays, double band, int receivers)
    {
        Sampling[] own =
        [
            .. from tap in delays.Index()
            let whole = Math.Ceiling(tap.Item)
            group new Share(tap.Index, (int)whole, 1) by Math.Round(whole - tap.Item, 9) into shares
            select new Sampling(shares.Key, [.. shares]),
        ];
        int Cost(Sampling[] samplings) =>
            samplings.Sum(sampling => TransformCost + receivers * (1 + sampling.Shares.DistinctBy(share => share.Delay).Count()));
        Sampling[] shared = Interpolated(own, band);
        return Cost(shared) < Cost(own) ? shared : own;
    }

    /// <summary>
    /// Lagrange's polynomial through P Chebyshev nodes in the fraction. With frequencies counted from the middle of the band,
    /// each subcarrier is off by at most 2 (π · band / 4)^P / P!.
    /// </summary>
    private static Sampling[] Interpolated(Sampling[] own, double band)
    {
        int count = 0;
        for (double error = 2; error > Tolerance; error *= Math.PI * band / 4 / count)
            count++;
        double[] nodes = [.. Enumerable.Range(0, count).Select(i => (1 + PortableMath.CosSin((i + 0.5) / count / 2).Cos) / 2)];

        Complex Weight(double node, double fraction)
        {
            (double cos, double sin) = PortableMath.CosSin(band / 2 * (fraction - node));
            double lagrange = nodes
                .Where(other => other != node)
                .Aggregate(1.0, (product, other) => product * (fraction - other) / (node - other));
            return lagrange * new Complex(cos, sin);
        }
        Share[] SharesOf(double node) =>
            [.. from exact in own from share in exact.Shares select share with { Weight = Weight(node, exact.Fraction) }];
        return [.. nodes.Select(node => new Sampling(node, SharesOf(node)))];
    }

    /// <summary>A tap sees the samples this many whole samples late, times the weight.</summary>
    internal readonly record struct Share(int Tap, int Delay, Complex Weight);
}
