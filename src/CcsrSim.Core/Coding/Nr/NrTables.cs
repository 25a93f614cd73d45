using System.Globalization;

namespace CcsrSim.Coding.Nr;

/// <summary>The embedded tables of the standard.</summary>
internal static class NrTables
{
    /// <summary>The rows below the header.</summary>
    public static T[][] Read<T>(string name)
        where T : IParsable<T>
    {
        using var text = new StreamReader(typeof(NrTables).Assembly.GetManifestResourceStream($"nr_{name}")!);
        return
        [
            .. from line in text.ReadToEnd()
                .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Skip(1)
            select Array.ConvertAll(line.Split(','), cell => T.Parse(cell, CultureInfo.InvariantCulture)),
        ];
    }
}
