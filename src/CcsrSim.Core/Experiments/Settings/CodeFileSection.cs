using CcsrSim.Coding;
using CcsrSim.Experiments.Syntax;

namespace CcsrSim.Experiments.Settings;

/// <summary>The settings in "code" for a matrix of the user's own.</summary>
internal static class CodeFileSection
{
    public static readonly SectionShape Keys = new() { Forms = ["file"] };

    private static readonly Setting<string?> File = Keys.Path("file", "An alist or .qc matrix, relative to this file.")
        .AlsoSpelt("path");

    /// <returns>Null if the code cannot be loaded, which has been reported.</returns>
    public static LdpcCode? Read(Section code, NamedFiles files) => files.Read(code, File, LdpcCode.Load);
}
