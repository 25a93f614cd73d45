using System.Text;

namespace CcsrSim.Input;

/// <summary>Keeps a name from an experiment inside its folder, on every operating system.</summary>
internal static class FileNames
{
    private const int MaxBytes = 200;
    private const string Forbidden = "/\\:*?\"<>|";

    /// <summary>Why the text cannot be the name of a file or folder on this system, or null if it can.</summary>
    public static string? Problem(string name) => Problem(name, OperatingSystem.IsWindows());

    public static string? Problem(string name, bool onWindows) =>
        name.Trim('.', ' ').Length == 0
        || name.Any(Forbidden.Contains)
        || UserText.Printable(name) != name
        || Encoding.UTF8.GetByteCount(name) > MaxBytes
            ? $"{UserText.Quote(name)} cannot name a file; use a short plain name without any of {Forbidden} "
                + "(--out chooses the folder)"
        : onWindows && IsDevice(name) ? $"{UserText.Quote(name)} is a device on Windows, and cannot name a file there; rename it"
        : null;

    /// <summary>What would keep a folder of this name from being copied to Windows, or null if nothing would.</summary>
    public static string? FolderWarning(string name) =>
        Problem(name, onWindows: true)
        ?? (name[^1] is '.' or ' ' ? $"Windows drops the dot or space that ends {UserText.Quote(name)}; rename it" : null);

    /// <summary>Windows ignores the letter case, any extension, and spaces before the extension.</summary>
    private static bool IsDevice(string name) =>
        name.Split('.')[0].TrimEnd(' ').ToUpperInvariant() switch
        {
            "CON" or "PRN" or "AUX" or "NUL" or "CONIN$" or "CONOUT$" => true,
            [.. "COM" or "LPT", (>= '0' and <= '9') or '¹' or '²' or '³'] => true,
            _ => false,
        };
}
