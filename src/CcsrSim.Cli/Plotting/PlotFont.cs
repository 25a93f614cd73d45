using System.Reflection;
using SkiaSharp;

namespace CcsrSim.Cli.Plotting;

/// <summary>
/// Inter (SIL Open Font License), built into the program so that plots look the same on a machine with no fonts.
/// </summary>
internal static class PlotFont
{
    private static readonly Lazy<SKTypeface> Inter = new(Load);

    public static SKTypeface Typeface => Inter.Value;

    /// <summary>The font's package keeps its files in one resource: the length of an index, the index, then the files.</summary>
    private static SKTypeface Load()
    {
        using var package = new BinaryReader(typeof(PlotFont).Assembly.GetManifestResourceStream("fonts")!);
        using var archive = new BinaryReader(
            Assembly.Load(package.ReadBytes((int)package.BaseStream.Length)).GetManifestResourceStream("!AvaloniaResources")!
        );
        int filesStart = sizeof(int) + archive.ReadInt32();
        _ = archive.ReadInt32(); // the index's version
        for (int entries = archive.ReadInt32(); entries > 0; entries--)
        {
            (string name, int offset, int size) = (archive.ReadString(), archive.ReadInt32(), archive.ReadInt32());
            if (!name.EndsWith("Inter-Regular.ttf", StringComparison.Ordinal))
                continue;
            archive.BaseStream.Position = filesStart + offset;
            return SKTypeface.FromData(SKData.CreateCopy(archive.ReadBytes(size)));
        }
        throw new InvalidDataException("The built-in font is missing.");
    }
}
