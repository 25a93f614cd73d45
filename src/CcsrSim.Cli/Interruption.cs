using System.Diagnostics;
using System.Runtime.InteropServices;

namespace CcsrSim.Cli;

/// <summary>
/// Turns Ctrl-C, SIGTERM and SIGHUP into a request to stop, so that what has been computed is written first. A signal that the
/// process was started to ignore, as by nohup, stays ignored.
/// </summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly TaskCompletionSource finished = new();
    private readonly Stopwatch sinceFirstSignal = new();
    private readonly PosixSignalRegistration[] registrations;

    public Interruption() =>
        registrations =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, context => Stop(context, Cli.ExitCode.Interrupted)),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, context => Stop(context, Cli.ExitCode.Terminated)),
            PosixSignalRegistration.Create(PosixSignal.SIGHUP, HangUp),
            .. KeepRunningInBackground(),
        ];

    public CancellationToken Token => source.Token;

    /// <summary>Null unless a signal has come.</summary>
    public ExitCode? ExitCode { get; private set; }

    public void Request(ExitCode code)
    {
        ExitCode ??= code;
        source.Cancel();
    }

    /// <summary>The token's source is left to the collector, since a handler may still be on its way.</summary>
    public void Dispose()
    {
        finished.TrySetResult();
        foreach (PosixSignalRegistration registration in registrations)
            registration.Dispose();
    }

    /// <summary>After Ctrl-Z and bg, .NET would set the terminal's modes again, for which the kernel stops a job.</summary>
    private static PosixSignalRegistration[] KeepRunningInBackground() =>
        OperatingSystem.IsWindows()
            ? []
            : [PosixSignalRegistration.Create(PosixSignal.SIGCONT, context => context.Cancel = true)];

    private void Stop(PosixSignalContext context, ExitCode code)
    {
        // A launcher may pass on a signal that the whole group got, so only a later one means "stop at once".
        sinceFirstSignal.Start();
        context.Cancel = sinceFirstSignal.Elapsed < TimeSpan.FromSeconds(1);
        Request(code);
    }

    /// <summary>A closing terminal and its shell may each send this, so a second one is no sign of impatience.</summary>
    private void HangUp(PosixSignalContext context)
    {
        context.Cancel = true;
        Request(Cli.ExitCode.HungUp);
        // Windows ends the process of a closed console as soon as this returns.
        if (OperatingSystem.IsWindows())
            finished.Task.Wait();
    }
}
