using System.Text.Json.Nodes;
using CcsrSim.Experiments.Syntax;
using CcsrSim.Input;
using CcsrSim.Protocols;

namespace CcsrSim.Experiments.Settings;

/// <summary>From text to an experiment: parse, check each value, apply the overrides, then read each curve.</summary>
internal static class ExperimentReader
{
    public static Experiment Read(string json, string path, IEnumerable<string> overrides, IEnumerable<Protocol> ownProtocols)
    {
        List<Protocol> protocols = [.. Protocol.BuiltIn, .. ownProtocols];
        if (UserText.FirstRepeated(protocols.Select(protocol => protocol.Name)) is string taken)
            throw new ArgumentException($"Two protocols are named \"{taken}\".", nameof(ownProtocols));
        var shape = new ExperimentShape(protocols);
        var problems = new Problems();
        Node root = JsonParser.Parse(json, line => $"{path}:{line}");
        shape.Root.Check(root, "", problems);
        if (root.Kind == NodeKind.Invalid)
            problems.ThrowIfAny();
        root = overrides.Aggregate(root, (current, assignment) => Overrides.Apply(current, shape.Root, assignment, problems));

        Node shared = new(NodeKind.Section, root.Origin)
        {
            Children = [.. root.Children.Where(child => shape.Curve.Find(child.Key) is not null)],
        };
        List<Node?> entries = root["curves"] is Node curves
            ? [.. curves.Children.Where(entry => curves.Kind == NodeKind.List && entry.Kind == NodeKind.Section)]
            : [null];
        var reader = new CurveReader(protocols, new NamedFiles(Path.GetDirectoryName(path) ?? ""));
        List<JsonObject> resolvedCurves = [];
        foreach (Node? entry in entries.TakeWhile(_ => !reader.IsFull))
        {
            resolvedCurves.Add([]);
            reader.Read(
                new(entry is null ? shared : shape.Curve.Merge(shared, entry), shape.Curve, problems, resolvedCurves[^1]),
                entry
            );
        }

        var top = new Section(root, shape.Root, problems, []);
        string name = top.OptionalText("name") ?? Path.GetFileNameWithoutExtension(path);
        if (FileNames.Problem(name) is string problem)
            top.Error("name", problem);
        JsonArray resolvedPlots = [];
        List<PlotSettings> plots = PlotSettings.ReadAll(root["plots"], reader.Points, problems, resolvedPlots);
        problems.ThrowIfAny();

        foreach (Node section in entries.Prepend(shared).OfType<Node>())
            WarnOfUnused(section, shape.Curve, problems);
        return new(name, reader.Points, plots, Assemble(name, resolvedCurves, resolvedPlots), problems.Warnings);
    }

    private static void WarnOfUnused(Node section, SectionShape shape, Problems problems)
    {
        foreach (Node child in section.Children)
        {
            Setting setting = shape.Find(child.Key)!;
            if (child.Kind == NodeKind.Section)
                WarnOfUnused(child, (SectionShape)setting.Shape.For(NodeKind.Section)!, problems);
            else if (!child.IsUsed)
                problems.Warn(
                    child,
                    $"it has no effect: it is ignored with the other settings, or every curve overrides it. ({setting.Description})"
                );
        }
    }

    /// <summary>An experiment file again, with the settings that all curves agree on at its top.</summary>
    private static JsonObject Assemble(string name, List<JsonObject> curves, JsonArray plots)
    {
        var experiment = new JsonObject { ["name"] = name };
        foreach ((string key, JsonNode? value) in curves[0].ToList())
        {
            if (key == "label" || !curves.All(curve => JsonNode.DeepEquals(curve[key], value)))
                continue;
            curves.ForEach(curve => curve.Remove(key));
            experiment[key] = value;
        }
        if (curves is not [{ Count: 0 }])
            experiment["curves"] = new JsonArray([.. curves]);
        experiment["plots"] = plots;
        return experiment;
    }
}
