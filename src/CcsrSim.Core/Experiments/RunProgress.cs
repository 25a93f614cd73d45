namespace CcsrSim.Experiments;

/// <param name="Fraction">A guess at the part of this run's time that has passed.</param>
/// <param name="SecondsLeft">Null until enough has run to tell.</param>
/// <param name="TargetsLeft">The target searches that have not ended.</param>
internal readonly record struct RunProgress(
    int PointsDone,
    int Points,
    long NewTrials,
    double Fraction,
    double? SecondsLeft = null,
    int TargetsLeft = 0
)
{
    public bool IsDone => PointsDone == Points && TargetsLeft == 0;
}

/// <summary>What some threads are working on.</summary>
/// <param name="Point">For a target search, any point of its curve.</param>
/// <param name="Search">Null for a point's own measurement; else "threshold search", or "search for fer 0.1".</param>
/// <param name="Fraction">A guess at how much of it is done.</param>
internal sealed record Activity(Point Point, string? Search, bool IsTarget, int Threads, double Fraction);

/// <summary>Something that a run has to tell its user.</summary>
internal sealed record RunMessage(bool IsWarning, string Text)
{
    public static RunMessage Note(string text) => new(false, text);

    public static RunMessage Warning(string text) => new(true, text);
}
