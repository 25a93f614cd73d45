namespace CcsrSim.Experiments.Storage;

/// <summary>
/// Replaces a file in one step: a reader, a kill or a full disk leaves the old content or the new, never a mixture.
/// </summary>
internal static class AtomicFile
{
    public static void Write(string path, Action<Stream> write)
    {
        string temporary = path + ".tmp";
        try
        {
            using (var file = new FileStream(temporary, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 1 << 16))
            {
                write(file);
                file.Flush(flushToDisk: true);
            }
            Replace(path, temporary);
        }
        catch (Exception error) when (StorageException.IsFileError(error))
        {
            throw new StorageException(path, error);
        }
        finally
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }

    /// <summary>On Windows a virus scanner or an indexer often holds a file for a moment after it has changed.</summary>
    private static void Replace(string path, string temporary)
    {
        for (int triesLeft = OperatingSystem.IsWindows() ? 5 : 0; ; triesLeft--)
        {
            try
            {
                File.Move(temporary, path, overwrite: true);
                return;
            }
            catch (Exception error) when (triesLeft > 0 && StorageException.IsFileError(error))
            {
                Thread.Sleep(40);
            }
        }
    }
}
