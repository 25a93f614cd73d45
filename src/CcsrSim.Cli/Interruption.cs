using System.Diagnostics;
using System.Runtime.InteropServices;

namespace CcsrSim.Cli;

/// <summary>Turns Ctrl-C and SIGTERM into a request to stop, so that what has been computed is written first.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly Stopwatch sinceFirstSignal = new();
    private readonly PosixSignalRegistration[] registrations;

    public Interruption() =>
        registrations = [On(PosixSignal.SIGINT, Cli.ExitCode.Interrupted), On(PosixSignal.SIGTERM, Cli.ExitCode.Terminated)];

    public CancellationToken Token => source.Token;

    /// <summary>Null unless a signal has come.</summary>
    public ExitCode? ExitCode { get; private set; }

    public void Request(ExitCode code)
    {
        ExitCode ??= code;
        source.Cancel();
    }

    public void Dispose()
    {
        foreach (PosixSignalRegistration registration in registrations)
            registration.Dispose();
        source.Dispose();
    }

    private PosixSignalRegistration On(PosixSignal signal, ExitCode code) => PosixSignalRegistration.Create(signal, context =>
        {
            // A launcher may pass on a signal that the whole group got, so only a later one means "stop at once".
            sinceFirstSignal.Start();
            context.Cancel = sinceFirstSignal.Elapsed < TimeSpan.FromSeconds(1);
            Request(code);
        });
}
