using CcsrSim.Cli.Terminal;

namespace CcsrSim.Cli.Commands;

/// <summary>A verb of the command line. Its properties are its arguments.</summary>
internal interface ICommand
{
    ExitCode Execute(Output output, CancellationToken cancellation);
}
