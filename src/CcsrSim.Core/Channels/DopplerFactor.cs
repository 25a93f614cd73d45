using System.Collections.Concurrent;
using System.Numerics.Tensors;

namespace CcsrSim.Channels;

/// <summary>
/// A factor L of the covariance J0(2π f Δt) between all the moments of a trial, so that L w is the exact Gaussian process. It is
/// Cholesky's, with the pivots taken one transmission after another: a transmission needs only the w of those up to it, and only
/// as many of its own as the channel has time to change in.
/// </summary>
internal sealed class DopplerFactor
{
    /// <summary>The most entries that a factor may need.</summary>
    public const int MaxEntries = 1 << 25;

    /// <summary>
    /// The variance that a moment may lack, and what is added to each so that rounding leaves the matrix definite.
    /// </summary>
    private const double Tolerance = 1e-7,
        Loading = 1e-9;

    private static readonly ConditionalWeakTable<
        MotionSettings,
        ConcurrentDictionary<(int, int, int), Lazy<DopplerFactor>>
    > Shared = [];
    private readonly int[] firstColumn;
    private readonly float[][] rows;
    private readonly int steps;

    private DopplerFactor(MotionSettings motion, int rounds, int steps, int symbolsPerStep)
    {
        this.steps = steps;
        double[] times =
        [
            .. Enumerable.Range(0, 2 * rounds * steps).Select(i => motion.CyclesAt(i / steps, i % steps * symbolsPerStep)),
        ];
        double[] unexplained = [.. times.Select(_ => 1 + Loading)];
        List<double[]> columns = [];
        (firstColumn, rows) = (new int[2 * rounds + 1], new float[times.Length][]);
        for (int start = 0; start < times.Length; start += steps)
        {
            for (int pivot; unexplained[pivot = LeastExplained(unexplained, start, steps)] > Tolerance;)
            {
                // A column is held from its transmission to the end of the trial, so it is indexed from the end.
                double[] column = [.. times[start..].Select(time => Bessel.J0(time - times[pivot]))];
                column[pivot - start] += Loading;
                foreach (double[] earlier in columns)
                    TensorPrimitives.MultiplyAdd<double>(
                        earlier.AsSpan(^column.Length),
                        -earlier[^(times.Length - pivot)],
                        column,
                        column
                    );
                TensorPrimitives.Divide<double>(column, Math.Sqrt(unexplained[pivot]), column);
                for (int i = 0; i < column.Length; i++)
                    unexplained[start + i] -= column[i] * column[i];
                columns.Add(column);
            }
            firstColumn[start / steps + 1] = columns.Count;
            for (int row = start; row < start + steps; row++)
                rows[row] = [.. columns.Select(column => (float)column[^(times.Length - row)])];
        }
    }

    /// <summary>The w that a whole trial takes.</summary>
    public int Columns => firstColumn[^1];

    /// <summary>Threads share a factor, which lasts as long as its settings do.</summary>
    /// <param name="steps">The moments of one transmission.</param>
    public static DopplerFactor For(MotionSettings motion, int rounds, int steps, int symbolsPerStep) =>
        Shared
            .GetOrCreateValue(motion)
            .GetOrAdd((rounds, steps, symbolsPerStep), _ => new(() => new(motion, rounds, steps, symbolsPerStep)))
            .Value;

    /// <summary>
    /// About the columns of a factor: a transmission takes two columns for each Doppler period, and a few more.
    /// </summary>
    public static double ColumnsAbout(MotionSettings motion, int rounds, int steps, int symbolsPerStep) =>
        2 * rounds * Math.Min(steps, 2 * motion.CyclesAt(0, steps * symbolsPerStep) + 6);

    /// <summary>The w that first count in a transmission.</summary>
    public (int From, int To) ColumnsOf(int transmission) => (firstColumn[transmission], firstColumn[transmission + 1]);

    public ReadOnlySpan<float> Row(int transmission, int step) => rows[transmission * steps + step];

    private static int LeastExplained(double[] unexplained, int start, int count) =>
        start + unexplained.AsSpan(start, count).IndexOf(TensorPrimitives.Max<double>(unexplained.AsSpan(start, count)));
}
