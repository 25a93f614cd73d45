using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using CcsrSim.Cli.Terminal;
using CcsrSim.Input;

namespace CcsrSim.Cli.Slurm;

/// <summary>Calls Slurm's commands. Jobs can wait only for jobs of their own cluster, so all follow the first.</summary>
/// <param name="options">The user's options for sbatch.</param>
/// <param name="isDryRun">Whether to print the sbatch commands instead, with JOB1, JOB2 and so on for the ids.</param>
internal sealed partial class SlurmClient(IReadOnlyList<string> options, bool isDryRun, Output output)
{
    private const int DefaultMaxArraySize = 1001;

    /// <summary>The job script saves and requeues on this signal. Slurm sends it up to a minute early.</summary>
    private const string TimeWarning = "--signal=B:USR1@30";
    private readonly List<string> submitted = [];
    private string? cluster;

    public string? Cluster => cluster;

    public static void EnsureInstalled()
    {
        string[] folders = Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? [];
        if (!folders.Any(folder => File.Exists(Path.Combine(folder, "sbatch"))))
            throw new InvalidInputException("ccsrsim slurm", "sbatch is not on the PATH; run this on a Slurm login node");
    }

    /// <summary>The most tasks of one array, on any cluster that sbatch may choose. Slurm's default if unknown.</summary>
    public int MaxArraySize()
    {
        string? named = ClusterOption().Matches(string.Join(' ', options)).LastOrDefault()?.Groups[1].Value;
        named ??= Environment.GetEnvironmentVariable("SBATCH_CLUSTERS");
        IEnumerable<string[]> places = named?.Split(',').Select(name => new[] { $"--clusters={name}" }) ?? [[]];
        return places.Min(place =>
            ArrayLimit()
                .Matches(Call("scontrol", [.. place, "show", "config"]).Out)
                .Select(limit => int.Parse(limit.Groups[1].Value, CultureInfo.InvariantCulture))
                .DefaultIfEmpty(DefaultMaxArraySize)
                .Min()
        );
    }

    /// <summary>Returns the job's id. If it is refused, the jobs before it are cancelled, as they would have no merge.</summary>
    public string Submit(IEnumerable<string> job)
    {
        string[] arguments = ["--parsable", "--requeue", "--open-mode=append", TimeWarning, .. options, .. OnCluster(), .. job];
        if (isDryRun)
        {
            output.Results.WriteLine($"sbatch {string.Join(' ', arguments.Select(ShellWord))}");
            submitted.Add($"JOB{submitted.Count + 1}");
            return submitted[^1];
        }
        (bool succeeded, string answer, string complaint) = Call("sbatch", arguments);
        // A site's own wrapper may print other lines around Slurm's.
        if (!succeeded || JobId().Matches(answer).LastOrDefault() is not Match id)
            throw new SlurmException($"sbatch gave no job ({string.Join("; ", Lines(complaint + answer))}){CancelAll()}");
        foreach (string line in Lines(complaint))
            output.Warning(line);
        cluster ??= id.Groups[2].Success ? id.Groups[2].Value : null;
        submitted.Add(id.Groups[1].Value);
        return submitted[^1];
    }

    private static string[] Lines(string text) =>
        text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    private static string ShellWord(string word) => PlainWord().IsMatch(word) ? word : $"'{word.Replace("'", @"'\''")}'";

    private static (bool Succeeded, string Out, string Error) Call(string program, string[] arguments)
    {
        try
        {
            using Process process = Process.Start(
                new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
            )!;
            Task<string> error = process.StandardError.ReadToEndAsync();
            string answer = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return (process.ExitCode == 0, answer, error.Result);
        }
        catch (Win32Exception error)
        {
            return (false, "", error.Message);
        }
    }

    private string[] OnCluster() => cluster is null ? [] : [$"--clusters={cluster}"];

    private string CancelAll() =>
        submitted.Count == 0 ? ""
        : Call("scancel", [.. OnCluster(), .. submitted]).Succeeded
            ? $". The jobs before it were cancelled: {string.Join(' ', submitted)}"
        : $". Cancel the jobs before it: scancel {string.Join(' ', [.. OnCluster(), .. submitted])}";

    [GeneratedRegex(@"(?:^| )(?:-M ?|--clusters?[= ])(\S+)")]
    private static partial Regex ClusterOption();

    [GeneratedRegex(@"(?:MaxArraySize\s*=\s*|max_array_tasks=)([0-9]{1,9})")]
    private static partial Regex ArrayLimit();

    [GeneratedRegex(@"^([0-9]+)(?:;(\S+))?\s*$", RegexOptions.Multiline)]
    private static partial Regex JobId();

    [GeneratedRegex(@"^[\w%+,./:=@-]+\z")]
    private static partial Regex PlainWord();
}
