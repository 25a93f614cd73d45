using System.IO.Hashing;
using System.Reflection;
using System.Runtime.InteropServices;
using CcsrSim.Experiments.Storage;

namespace CcsrSim.Cli.Slurm;

/// <summary>
/// The running program and the job script, copied to where all nodes can read them. The copy is named by its content and never
/// changes, so nothing is built on a node, and a later edit, build or upgrade does not reach the jobs in the queue.
/// </summary>
internal sealed class ProgramCopy
{
    private const string ScriptName = "job.sh";
    private static readonly string[] Endings = [".dll", ".so", ".deps.json", ".runtimeconfig.json"];
    private readonly string folder;
    private readonly List<string> files;

    public ProgramCopy(string outputFolder)
    {
        string entry = Assembly.GetEntryAssembly()!.Location,
            host = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../../dotnet"));
        // A program that was published as one file, or with its own runtime, is run from where it is.
        bool isPortable = entry.Length > 0 && File.Exists(host);
        files = isPortable ? ProgramFiles() : [];
        var hash = new XxHash3();
        foreach (Func<Stream> open in Sources().Select(source => source.Open))
        {
            using Stream content = open();
            hash.Append(content);
        }
        folder = Path.Combine(outputFolder, "program", $"{hash.GetCurrentHashAsUInt64():x16}");
        Launch = isPortable ? [host, Path.Combine(folder, Path.GetFileName(entry))] : ["-", Environment.ProcessPath!];
    }

    public string Script => Path.Combine(folder, ScriptName);

    /// <summary>The job script's HOST and PROGRAM.</summary>
    public IReadOnlyList<string> Launch { get; }

    public void Write()
    {
        foreach ((string name, Func<Stream> open) in Sources())
        {
            string path = Path.Combine(folder, name);
            if (File.Exists(path))
                continue;
            OutputFolder.EnsureWritable(Path.GetDirectoryName(path)!);
            using Stream content = open();
            AtomicFile.Write(path, content.CopyTo);
        }
    }

    /// <summary>Native libraries are taken for every kind of Linux, since nodes may differ from the login node.</summary>
    private static List<string> ProgramFiles()
    {
        DirectoryInfo program = new(AppContext.BaseDirectory),
            runtimes = new(Path.Combine(program.FullName, "runtimes"));
        IEnumerable<FileInfo> native = (runtimes.Exists ? runtimes.GetDirectories() : [])
            .Where(system => system.Name.StartsWith("linux", StringComparison.Ordinal) || system.Name == "unix")
            .SelectMany(system => system.GetFiles("*", SearchOption.AllDirectories));
        return
        [
            .. program
                .GetFiles()
                .Where(file => Endings.Any(ending => file.Name.EndsWith(ending, StringComparison.Ordinal)))
                .Concat(native)
                .Select(file => Path.GetRelativePath(program.FullName, file.FullName))
                .Order(StringComparer.Ordinal),
        ];
    }

    private IEnumerable<(string Name, Func<Stream> Open)> Sources() =>
        files
            .Select(name => (name, new Func<Stream>(() => File.OpenRead(Path.Combine(AppContext.BaseDirectory, name)))))
            .Append((ScriptName, () => typeof(ProgramCopy).Assembly.GetManifestResourceStream(ScriptName)!));
}
