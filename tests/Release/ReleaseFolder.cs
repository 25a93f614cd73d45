using System.Text.Json.Nodes;

namespace CcsrSim.Tests.Release;

/// <summary>A scratch copy of a folder that release 1.0.0 wrote, or an empty one.</summary>
internal sealed class ReleaseFolder : IDisposable
{
    private readonly Scratch scratch = new();

    public ReleaseFolder(string name = null)
    {
        foreach (string file in name is null ? [] : Directory.GetFiles(Fixture(name)))
            File.Copy(file, scratch[Path.GetFileName(file)]);
    }

    public string Location => scratch.Folder;

    public long NewTrials => (long)JsonNode.Parse(File.ReadAllText(scratch["results.json"]))["timings"]["newTrials"];

    public List<Dictionary<string, string>> Rows => Files.Table(scratch["results.csv"]);

    public static string Fixture(string name) => Files.Data(Path.Combine("release-1.0.0", name));

    /// <summary>The released columns keep their order and their cells; new ones may follow them.</summary>
    public static void SameCells(Dictionary<string, string> released, Dictionary<string, string> now) =>
        Assert.Equal(released.ToList(), now.Take(released.Count).ToList());

    /// <summary>Runs the program in the folder, and returns its messages.</summary>
    public string Run(params string[] arguments)
    {
        Tool run = Tool.Run([.. arguments, "--out", Location, "--no-plots"]);
        Assert.True(run.ExitCode == 0, run.Messages);
        return run.Messages;
    }

    public void Dispose() => scratch.Dispose();
}
