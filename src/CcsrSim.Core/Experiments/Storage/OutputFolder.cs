using CcsrSim.Input;

namespace CcsrSim.Experiments.Storage;

/// <summary>
/// A folder that this process alone writes to. The operating system drops the lock when the process ends, however it ends.
/// </summary>
internal sealed class OutputFolder : IDisposable
{
    private const string LockName = ".lock";
    private readonly FileStream lockFile;

    /// <exception cref="InvalidInputException">The folder cannot be written to, or another run is using it.</exception>
    public OutputFolder(string location)
    {
        Location = location;
        EnsureWritable(location);
        try
        {
            lockFile = new(PathOf(LockName), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception error) when (StorageException.IsFileError(error))
        {
            // EWOULDBLOCK on Linux and on macOS, and Windows's sharing violation.
            throw error.HResult is 11 or 35 or unchecked((int)0x80070020)
                ? new InvalidInputException(
                    location,
                    "another run is using this folder; wait for it to end, or choose another with --out"
                )
                : NotWritable(location, error);
        }
    }

    public string Location { get; }

    /// <summary>Creates the folder, and tries a file in it.</summary>
    public static void EnsureWritable(string location)
    {
        try
        {
            Directory.CreateDirectory(location);
            File.Create(Path.Combine(location, $".probe-{Guid.NewGuid():N}"), 0, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (StorageException.IsFileError(error) || error is ArgumentException)
        {
            throw NotWritable(location, error);
        }
    }

    public string PathOf(string name) => Path.Combine(Location, name);

    public void Dispose() => lockFile.Dispose();

    private static InvalidInputException NotWritable(string location, Exception error) =>
        new(location, $"the output folder is not writable ({error.Message.TrimEnd('.')}); choose another with --out");
}
