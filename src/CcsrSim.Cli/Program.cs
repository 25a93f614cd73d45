using CcsrSim.Cli.Commands;
using CcsrSim.Cli.Terminal;
using CcsrSim.Experiments.Storage;
using CcsrSim.Input;

namespace CcsrSim.Cli;

internal static class Program
{
    private static int Main(string[] args)
    {
        using var interruption = new Interruption();
        return Run(args, new Output(Console.Out, Console.Error, isTerminal: !Console.IsErrorRedirected), interruption);
    }

    /// <summary>Runs a command, and turns whatever goes wrong into a message and an exit code.</summary>
    public static int Run(string[] args, Output output, Interruption interruption)
    {
        try
        {
            ExitCode result = CommandLineReader.Read(args, output)?.Execute(output, interruption.Token) ?? ExitCode.Done;
            return (int)(interruption.ExitCode ?? result);
        }
        catch (InvalidInputException error)
        {
            foreach (string problem in error.Problems)
                output.Error(problem);
            return (int)ExitCode.BadInput;
        }
        catch (Exception error)
        {
            output.Error(
                error is StorageException
                    ? error.Message
                    : $"{error.Message} ({error.GetType().Name}; the run's log has the details)"
            );
            return (int)ExitCode.Failed;
        }
    }
}
