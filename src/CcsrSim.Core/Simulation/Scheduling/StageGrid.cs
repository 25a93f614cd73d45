namespace CcsrSim.Simulation.Scheduling;

/// <summary>
/// The trial counts at which a stop rule is tested and counts are stored. They are the same for every point, so stored counts
/// serve any rule. From 10,000 on they are at most 10% apart: a point overshoots little, and 10¹² trials take 290 stages.
/// </summary>
internal static class StageGrid
{
    private static readonly long[] First = [100, 200, 500, 1000, 2000, 3000, 5000, 7000, 10_000];

    /// <summary>The end of the stage that holds this trial.</summary>
    public static long EndAfter(long trial)
    {
        if (trial < First[^1])
            return First.First(end => end > trial);
        long decade = 1000;
        while (decade * 100 <= trial)
            decade *= 10;
        long step =
            decade
            * (
                trial < 20 * decade ? 1
                : trial < 50 * decade ? 2
                : 5
            );
        return (trial / step + 1) * step;
    }
}
