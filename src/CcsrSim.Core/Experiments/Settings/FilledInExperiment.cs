using System.Text.Json.Nodes;

namespace CcsrSim.Experiments.Settings;

/// <summary>Puts the values that were read together as an experiment file again, with every default filled in.</summary>
internal static class FilledInExperiment
{
    /// <summary>An entry, from its combinations. A default that differs between them is left to follow its sweep.</summary>
    public static JsonObject Entry(IEnumerable<JsonObject> combinations)
    {
        var entry = new JsonObject();
        foreach (var member in combinations.SelectMany(combination => combination).GroupBy(pair => pair.Key, pair => pair.Value))
        {
            if (member.All(value => value is JsonObject))
                entry[member.Key] = Entry(member.Cast<JsonObject>());
            else if (member.All(value => JsonNode.DeepEquals(value, member.First())))
                entry[member.Key] = member.First()?.DeepClone();
        }
        return entry;
    }

    /// <summary>The file, with the settings that all entries agree on at its top.</summary>
    public static JsonObject File(string name, List<JsonObject> curves, JsonArray plots)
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
