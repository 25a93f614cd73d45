using System.Text.RegularExpressions;

namespace CcsrSim.Tests.Design;

/// <summary>Each folder of the library depends only on those before it in the table of docs/design.md.</summary>
public class DependencyTests
{
    private static readonly string Library = Path.Combine(Files.Root, "src", "CcsrSim.Core");

    private static readonly List<string> Order =
    [
        .. from line in File.ReadLines(Path.Combine(Files.Root, "docs", "design.md"))
            .SkipWhile(line => !line.StartsWith("| Folder", StringComparison.Ordinal))
            .TakeWhile(line => line.StartsWith('|'))
        from name in Regex.Matches(line.Split('|')[1], "`(\\w+)`")
        select name.Groups[1].Value,
    ];

    [Fact]
    public void TheTableNamesEveryFolder() =>
        Assert.Equal(Directory.GetDirectories(Library).Select(Path.GetFileName).Except(["bin", "obj"]).Order(), Order.Order());

    /// <summary>A file's namespace is its folder's, so it reaches another only through a using or a qualified name.</summary>
    [Fact]
    public void NoFolderUsesALaterOne()
    {
        foreach ((int rank, string folder) in Order.Index())
        {
            string later = string.Join('|', Order.Skip(rank + 1).Append("Cli"));
            foreach (string file in Directory.GetFiles(Path.Combine(Library, folder), "*.cs", SearchOption.AllDirectories))
            {
                string code = Regex.Replace(File.ReadAllText(file), "//.*|\"[^\"\\n]*\"", "");
                string name = Path.GetRelativePath(Library, Path.GetDirectoryName(file))
                    .Replace(Path.DirectorySeparatorChar, '.');
                Assert.Contains($"namespace CcsrSim.{name};", code);
                Match use = Regex.Match(
                    code,
                    $@"CcsrSim\.({later})\b|(?<![\w.])({later})\.(?=\w)(?:{TypesOf(Order.Skip(rank + 1))})\b"
                );
                Assert.False(use.Success, $"{file} uses {use.Value}");
            }
        }
    }

    private static string TypesOf(IEnumerable<string> folders) =>
        string.Join(
            '|',
            typeof(CcsrSim.Coding.LdpcCode)
                .Assembly.GetTypes()
                .Where(type => !type.IsNested && type.Namespace?.Split('.') is [_, string folder, ..] && folders.Contains(folder))
                .Select(type => type.Namespace.Split('.').ElementAtOrDefault(2) ?? type.Name.Split('`')[0])
                .Distinct()
                .Append("$^")
        );
}
