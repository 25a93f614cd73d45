namespace CcsrSim.Experiments.Storage;

/// <summary>A file could not be written during a run.</summary>
internal sealed class StorageException(string path, Exception cause)
    : Exception(
        $"{Describe(path, cause)}. What was stored before is kept; make room or restore access, and run the same "
            + "command to resume",
        cause
    )
{
    /// <summary>The place and the cause, without the remedy.</summary>
    public string Problem { get; } = Describe(path, cause);

    /// <summary>.NET reports a file that outgrows the process's size limit as an argument out of range.</summary>
    public static bool IsFileError(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException { ParamName: "value" };

    private static string Describe(string path, Exception cause) =>
        $"{path}: cannot be written ({cause.Message.Split(" : ")[0].TrimEnd('.')})";
}
