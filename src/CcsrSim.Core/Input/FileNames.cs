using System.Text;

namespace CcsrSim.Input;

/// <summary>Keeps a name from an experiment inside its folder, on every operating system.</summary>
internal static class FileNames
{
    private const int MaxBytes = 200;
    private const string Forbidden = "/\\:*?\"<>|";

    /// <summary>Why the text cannot be the name of a file or folder, or null if it can.</summary>
    public static string? Problem(string name) =>
        name.Trim('.', ' ').Length == 0
        || name.Any(Forbidden.Contains)
        || UserText.Printable(name) != name
        || Encoding.UTF8.GetByteCount(name) > MaxBytes
            ? $"{UserText.Quote(name)} cannot name a file; use a short plain name without any of {Forbidden} (--out chooses the folder)"
            : null;
}
