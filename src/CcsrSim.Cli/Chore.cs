using System.Diagnostics;

namespace CcsrSim.Cli;

/// <summary>Work that is repeated beside a run. The pauses, in seconds, grow to a tenth of the run's age.</summary>
/// <param name="share">The most of the time that it may take, however many points there are.</param>
internal sealed class Chore(Stopwatch clock, double shortestPause, double longestPause, double share)
{
    private double? due;

    public void DoIfDue(Action work)
    {
        double start = clock.Elapsed.TotalSeconds;
        if (start < (due ?? shortestPause))
            return;
        work();
        double end = clock.Elapsed.TotalSeconds;
        due = start + Math.Max(Math.Clamp(end / 10, shortestPause, longestPause), (end - start) / share);
    }
}
