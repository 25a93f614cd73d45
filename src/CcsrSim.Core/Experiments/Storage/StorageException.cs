namespace CcsrSim.Experiments.Storage;

/// <summary>A file could not be written during a run.</summary>
internal sealed class StorageException(string path, Exception cause)
    : Exception(
        $"{path}: cannot be written ({cause.Message.Split(" : ")[0].TrimEnd('.')}). What was stored before is kept; make room or "
            + "restore access, and run the same command to resume",
        cause
    )
{
    /// <summary>.NET reports a file that outgrows the process's size limit as an argument out of range.</summary>
    public static bool IsFileError(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException { ParamName: "value" };
}
