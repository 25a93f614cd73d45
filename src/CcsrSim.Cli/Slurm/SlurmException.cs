namespace CcsrSim.Cli.Slurm;

/// <summary>Slurm refused a request. The message has its own words.</summary>
internal sealed class SlurmException(string message) : Exception(message);
