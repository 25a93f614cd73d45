using CcsrSim.Experiments;

namespace CcsrSim.Cli.Terminal;

/// <summary>Shows how far a run is. In a log file the lines thin out as the run goes on.</summary>
internal sealed class ProgressLine(Output output)
{
    private const int BarLength = 16;
    private double nextLineAt;

    public static string Duration(double seconds) =>
        seconds switch
        {
            < 10 => $"{seconds:0.0} s",
            < 100 => $"{seconds:0} s",
            < 6000 => $"{seconds / 60:0} min",
            < 200_000 => $"{seconds / 3600:0.0} h",
            _ => $"{seconds / 86_400:0} days",
        };

    public static string Count(double count) =>
        count switch
        {
            < 1e6 => $"{count:#,0}",
            < 1e9 => $"{count / 1e6:0.0} M",
            _ => $"{count / 1e9:#,0.00} G",
        };

    public void Show(RunProgress progress, double seconds)
    {
        if (!output.IsTerminal && seconds < nextLineAt)
            return;
        nextLineAt = seconds + Math.Clamp(seconds / 4, 1, 300);
        string bar = new string('#', (int)(progress.Fraction * BarLength)).PadRight(BarLength, '-');
        string remaining =
            progress.Fraction > 0 ? $"about {Duration(seconds * (1 - progress.Fraction) / progress.Fraction)}" : "unknown time";
        output.Progress(
            $"[{bar}] {progress.PointsDone}/{progress.Points} points, {Count(progress.NewTrials)} trials, {remaining} remaining"
        );
    }
}
