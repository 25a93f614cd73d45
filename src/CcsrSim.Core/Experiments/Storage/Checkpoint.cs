using CcsrSim.Input;
using CcsrSim.Simulation.Scheduling;

namespace CcsrSim.Experiments.Storage;

/// <summary>
/// Keeps a count cache on disk. New counts are appended, and the file is rewritten when most of it has been replaced.
/// </summary>
internal sealed class Checkpoint
{
    public const string FileName = "checkpoint";
    private const int SlackLines = 200;
    private readonly string path;
    private int lines;

    /// <summary>Reads the folder's checkpoint, or starts one.</summary>
    /// <param name="fresh">Whether to set the existing one aside.</param>
    public Checkpoint(string folder, bool fresh, Action<string> warn)
    {
        path = Path.Combine(folder, FileName);
        if (fresh && File.Exists(path))
            File.Move(path, path + ".old", overwrite: true);
        CheckpointContent content = File.Exists(path) ? Read(path, isOwn: true) : new(0, 0, IsTorn: true);
        if (content.DamagedLines > 0)
        {
            File.Copy(path, path + ".damaged", overwrite: true);
            warn(
                $"{path}: {content.DamagedLines} corrupt line(s) skipped, and their trials will be run again; "
                    + $"the file is kept as {FileName}.damaged"
            );
        }
        lines = content.Lines;
        if (content.IsTorn || content.IsOutdated || content.DamagedLines > 0)
            Rewrite();
    }

    public CountCache Cache { get; } = new();

    /// <summary>Takes in the counts of another folder, which is only read.</summary>
    public void Import(string folder, Action<string> warn)
    {
        string other = Path.Combine(folder, FileName);
        if (!File.Exists(other))
            warn($"{folder}: it has no checkpoint; the trials of a lost shard are computed here");
        else if (Read(other, isOwn: false).DamagedLines is > 0 and int damaged)
            warn($"{other}: {damaged} corrupt line(s) skipped, and their trials are computed here");
    }

    /// <summary>Makes the counts so far safe from a kill or a power cut.</summary>
    /// <param name="compact">Whether to leave the file as short as it can be.</param>
    public void Save(bool compact = false)
    {
        List<StoredPiece> pieces = Cache.TakeForSaving(all: false);
        if (pieces.Count > 0)
            Append(pieces);
        if (lines > (compact ? Cache.Count + 1 : 2 * Cache.Count + SlackLines))
            Rewrite();
    }

    private CheckpointContent Read(string file, bool isOwn)
    {
        try
        {
            using var stream = new FileStream(
                file,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete,
                bufferSize: 0
            );
            return CheckpointFormat.Read(stream, file, piece =>
            {
                if (isOwn || !Cache.Covers(piece))
                    Cache.Add(piece, isSaved: isOwn);
            });
        }
        catch (Exception error) when (StorageException.IsFileError(error))
        {
            throw new InvalidInputException(file, $"cannot be read: {error.Message}");
        }
    }

    private void Append(List<StoredPiece> pieces)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite, bufferSize: 1 << 16);
            pieces.ForEach(piece => CheckpointFormat.Write(file, piece));
            file.Flush(flushToDisk: true);
            lines += pieces.Count;
        }
        catch (Exception error) when (StorageException.IsFileError(error))
        {
            throw new StorageException(path, error);
        }
    }

    private void Rewrite() => AtomicFile.Write(path, stream =>
        {
            List<StoredPiece> pieces = Cache.TakeForSaving(all: true);
            CheckpointFormat.WriteHeader(stream);
            pieces.ForEach(piece => CheckpointFormat.Write(stream, piece));
            lines = pieces.Count + 1;
        });
}
