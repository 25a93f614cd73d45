namespace CcsrSim.Analysis;

/// <summary>The global maximum of the throughput formula, which has about one local maximum for each round.</summary>
internal static class AnalyticThreshold
{
    private const int GridSteps = 600,
        Refinements = 40,
        Digits = 5;

    /// <summary>Scans a fine grid, narrows down every peak of it by golden section, and takes the highest.</summary>
    public static double Find(UncodedAnalysis analysis, int rounds, ThresholdRange range)
    {
        double Height(double position) => analysis.LogThroughput(rounds, range.At(position));
        double[] grid = [.. Enumerable.Range(0, GridSteps + 1).Select(step => Height((double)step / GridSteps))];
        IEnumerable<double> peaks = Enumerable
            .Range(0, GridSteps + 1)
            .Where(step => (step == 0 || grid[step] > grid[step - 1]) && (step == GridSteps || grid[step] >= grid[step + 1]))
            .Select(step => Climb(Height, Math.Max(step - 1.0, 0) / GridSteps, Math.Min(step + 1.0, GridSteps) / GridSteps));
        return range.RoundedAt(peaks.Prepend(1).Prepend(0).MaxBy(Height), Digits);
    }

    private static double Climb(Func<double, double> height, double left, double right)
    {
        const double Golden = 0.381966011250105;
        for (int i = 0; i < Refinements; i++)
        {
            double cut = Golden * (right - left);
            (left, right) = height(left + cut) >= height(right - cut) ? (left, right - cut) : (left + cut, right);
        }
        return (left + right) / 2;
    }
}
