using System.Text.Json.Nodes;
using CcsrSim.Experiments.Settings;
using CcsrSim.Input;
using CcsrSim.Protocols;

namespace CcsrSim.Experiments;

/// <summary>A checked experiment, expanded into its points. <see cref="Simulator.Run"/> computes them.</summary>
public sealed class Experiment
{
    internal Experiment(
        string name,
        IReadOnlyList<Point> points,
        IReadOnlyList<PlotSettings> plots,
        JsonObject resolved,
        IReadOnlyList<string> warnings
    ) => (Name, Points, Plots, Resolved, Warnings) = (name, points, plots, resolved, warnings);

    /// <summary>The <c>name</c> setting, or the name of the file.</summary>
    public string Name { get; }

    /// <summary>Settings that are allowed but probably not meant, such as those that have no effect.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal IReadOnlyList<Point> Points { get; }

    internal IReadOnlyList<PlotSettings> Plots { get; }

    /// <summary>The experiment with every default filled in.</summary>
    internal JsonObject Resolved { get; }

    /// <summary>Reads an experiment file.</summary>
    /// <param name="path">The file. Paths within it are relative to its folder.</param>
    /// <param name="protocols">Your own protocols, which the file may then select by name.</param>
    /// <exception cref="InvalidInputException">It lists every mistake in the file.</exception>
    public static Experiment Load(string path, params IEnumerable<Protocol> protocols) => Load(path, [], protocols);

    /// <summary>Reads an experiment from JSON text. Paths within it are relative to the current folder.</summary>
    /// <param name="json">What an experiment file would hold.</param>
    /// <param name="protocols">Your own protocols, which the text may then select by name.</param>
    /// <exception cref="InvalidInputException">It lists every mistake in the text.</exception>
    public static Experiment Parse(string json, params IEnumerable<Protocol> protocols) =>
        ExperimentReader.Read(json, "experiment", [], protocols);

    /// <param name="overrides">The arguments of <c>--set</c>.</param>
    /// <param name="doing">Is told of each step that can be slow.</param>
    internal static Experiment Load(
        string path,
        IEnumerable<string> overrides,
        IEnumerable<Protocol> protocols,
        Action<string>? doing = null
    ) => ExperimentReader.Read(TextFile.Read(path, Limits.FileMegabytes), path, overrides, protocols, doing);

    /// <param name="origin">Where the text came from, for messages.</param>
    internal static Experiment Parse(
        string json,
        string origin,
        IEnumerable<string> overrides,
        IEnumerable<Protocol> protocols,
        Action<string>? doing = null
    ) => ExperimentReader.Read(json, "experiment", overrides, protocols, doing, origin);
}
