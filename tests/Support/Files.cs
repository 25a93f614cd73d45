using System.Globalization;
using CsvHelper;

namespace CcsrSim.Tests.Support;

internal static class Files
{
    public static string Root { get; } = FindRoot(new(AppContext.BaseDirectory));

    public static string Data(string name) => Path.Combine(Root, "tests", "Data", name);

    public static List<Dictionary<string, string>> Table(string path)
    {
        using var csv = new CsvReader(new StreamReader(path), CultureInfo.InvariantCulture);
        return
        [
            .. csv.GetRecords<dynamic>()
                .Select(row => ((IDictionary<string, object>)row).ToDictionary(cell => cell.Key, cell => (string)cell.Value)),
        ];
    }

    public static double Number(this Dictionary<string, string> row, string column) =>
        double.Parse(row[column], CultureInfo.InvariantCulture);

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "CcsrSim.sln")) ? folder.FullName : FindRoot(folder.Parent);
}

/// <summary>A folder for one test. Its name has a space, as users' folders do.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("ccsrsim test ").FullName;

    public string this[string name] => Path.Combine(Folder, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
