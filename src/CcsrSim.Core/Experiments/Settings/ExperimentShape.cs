using CcsrSim.Experiments.Syntax;
using CcsrSim.Protocols;

namespace CcsrSim.Experiments.Settings;

/// <summary>A whole experiment file: the sections' settings, put together.</summary>
internal sealed class ExperimentShape
{
    private static readonly SectionShape FileKeys = new(),
        EntryKeys = new();

    public static readonly Setting<string?> SchemaPath = FileKeys
        .Text("$schema", new TextShape(4096), "For editors; the program ignores it.")
        .Unswept();
    public static readonly Setting<string?> Name = FileKeys.Text(
        "name",
        "Names the output folder. The default is the file's name."
    );
    public static readonly Setting<string?> Label = EntryKeys.Text("label", "The curve's name in tables and legends.");

    public ExperimentShape(IEnumerable<Protocol> protocols)
    {
        Protocols = new([.. protocols]);
        Shared = new(CurveSection.Keys, LinkSection.Keys, Protocols.Keys, ThresholdReader.Keys);
        Curve = new(EntryKeys, Shared);
        Root = new(FileKeys, Shared);
        Curves = Root.Sections("curves", Curve, 1, Limits.Curves, "Each entry overrides any of the settings above.");
        Plots = Root.Sections("plots", PlotSection.Keys, 0, Limits.Plots, "The default is the BER and the throughput.");
    }

    public ProtocolSection Protocols { get; }

    /// <summary>What both the top level and an entry of "curves" may hold.</summary>
    public SectionShape Shared { get; }

    public SectionShape Root { get; }

    public SectionShape Curve { get; }

    public Setting Curves { get; }

    public Setting Plots { get; }
}
