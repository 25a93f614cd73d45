using CcsrSim.Coding;
using CcsrSim.Experiments.Syntax;

namespace CcsrSim.Experiments.Settings;

/// <summary>The other files that an experiment names. Each is read once, however many curves use it.</summary>
/// <param name="folder">The experiment's folder, which relative paths start from.</param>
internal sealed class NamedFiles(string folder)
{
    private readonly Dictionary<string, LdpcCode?> codes = [];
    private readonly Dictionary<string, ThresholdTable?> tables = [];

    public LdpcCode? Code(Section curve) => Read(curve, "code", codes, LdpcCode.Load);

    public ThresholdTable? Thresholds(Section curve) => Read(curve, "threshold", tables, ThresholdTable.Load);

    private T? Read<T>(Section curve, string key, Dictionary<string, T?> known, Func<string, T> load)
        where T : class
    {
        Section reference = curve.Inner(key);
        if (!reference.Has("file"))
            curve.Error(key, "\"file\" is missing; give its path");
        if (reference.OptionalText("file") is not string name)
            return null;
        string path = Path.Combine(folder, name.Replace('\\', '/'));
        return known.TryGetValue(path, out T? loaded)
            ? loaded
            : known[path] = curve.Problems.TryRead(reference.At("file"), () => load(path));
    }
}
