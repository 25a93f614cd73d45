using CcsrSim.Experiments.Syntax;
using CcsrSim.Protocols;

namespace CcsrSim.Experiments.Settings;

/// <summary>The settings that choose a curve's protocol and set it up. They depend on the protocols that a program brings.</summary>
internal sealed class ProtocolSection
{
    private readonly Setting<int?> increments;

    public ProtocolSection(IReadOnlyList<Protocol> protocols)
    {
        Choice = Keys.Choice(
            "protocol",
            [.. protocols.Select(protocol => (protocol.Name, protocol))],
            "The HARQ protocol.",
            aliases: [("chase", "cc"), ("chase-combining", "cc"), ("incremental-redundancy", "ir")]
        ).HintedFor("harq");
        increments = Keys.Whole(
            "increments", 1, HarqMachine.MaxRounds, "The parts in which ir sends the parity bits. The default is the rounds."
        );
    }

    public SectionShape Keys { get; } = new();

    public Setting<Protocol> Choice { get; }

    public Protocol Read(Section curve)
    {
        Protocol protocol = curve.Read(Choice);
        return protocol is IncrementalRedundancy ? new IncrementalRedundancy(curve.Read(increments)) : protocol;
    }
}
