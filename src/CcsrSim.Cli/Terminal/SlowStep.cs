using System.Diagnostics;

namespace CcsrSim.Cli.Terminal;

/// <summary>A step of set-up that says what it is doing if it lasts, and that a stop signal leaves at once.</summary>
internal static class SlowStep
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1),
        Glance = TimeSpan.FromSeconds(0.1);

    /// <param name="step">It must store nothing, since it may be abandoned. Its argument takes what it is about to do.</param>
    /// <exception cref="OperationCanceledException">The signal came first.</exception>
    public static T Run<T>(Func<Action<string>, T> step, Output output, CancellationToken cancellation)
    {
        string? doing = null,
            said = null;
        var clock = Stopwatch.StartNew();
        Task<T> task = Task.Factory.StartNew(
            () => step(what => Volatile.Write(ref doing, what)),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        while (Task.WaitAny([task], (int)Glance.TotalMilliseconds, cancellation) < 0)
        {
            if (clock.Elapsed > Patience && Volatile.Read(ref doing) is string now && now != said)
                output.Note($"{char.ToUpperInvariant((said = now)[0])}{now[1..]}...");
        }
        return task.GetAwaiter().GetResult();
    }
}
