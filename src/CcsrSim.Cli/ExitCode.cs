namespace CcsrSim.Cli;

/// <summary>After a signal it is 128 plus the signal's number, as in a shell.</summary>
internal enum ExitCode
{
    Done = 0,
    Failed = 1,
    BadInput = 2,
    HungUp = 129,
    Interrupted = 130,
    Terminated = 143,
}
