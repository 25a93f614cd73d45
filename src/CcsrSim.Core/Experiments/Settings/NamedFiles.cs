using CcsrSim.Experiments.Syntax;
using CcsrSim.Input;

namespace CcsrSim.Experiments.Settings;

/// <summary>The other files that an experiment names. Each is read once, however many curves use it.</summary>
/// <param name="folder">The experiment's folder, which relative paths start from.</param>
/// <param name="doing">Is told of each step that can be slow.</param>
internal sealed class NamedFiles(string folder, Action<string>? doing = null)
{
    private readonly Dictionary<(Type, string, object?), object?> known = [];

    /// <summary>What the file that a setting names holds; null if it is missing or broken, which has been reported.</summary>
    /// <param name="options">Whatever else <paramref name="load"/> depends on, compared by value.</param>
    public T? Read<T>(Section section, Setting<string?> file, Func<string, T> load, object? options = null)
        where T : class
    {
        if (!section.Has(file))
            section.Error($"\"{file.Key}\" is missing; give its path");
        if (section.Read(file) is not string name)
            return null;
        string path = Path.Combine(folder, name.Replace('\\', '/'));
        if (!known.TryGetValue((typeof(T), path, options), out object? loaded))
        {
            doing?.Invoke($"reading {UserText.Shorten(name)}");
            known[(typeof(T), path, options)] = loaded = section.Problems.TryRead(section.At(file), () => load(path));
        }
        return (T?)loaded;
    }
}
