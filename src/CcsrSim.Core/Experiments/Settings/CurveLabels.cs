using CcsrSim.Experiments.Syntax;
using CcsrSim.Input;
using CcsrSim.Protocols;

namespace CcsrSim.Experiments.Settings;

/// <summary>Names a curve for tables and legends.</summary>
internal static class CurveLabels
{
    private static readonly string[] ShownElsewhere = ["protocol", "rounds", "method", "ebN0Db", "esN0Db", "stop"];

    /// <summary>The user's label, with the rounds if it serves several curves; or else what sets the entry apart.</summary>
    public static string For(string? label, Node? entry, Protocol protocol, int rounds, string method, bool roundsVary)
    {
        string count = UserText.Counted(rounds, "round");
        if (label is not null)
            return UserText.Printable(roundsVary ? $"{label}, {count}" : label);
        IEnumerable<string> own =
            from setting in entry?.Children ?? []
            where !ShownElsewhere.Contains(setting.Key)
            from leaf in setting.Leaves
            where leaf.Kind != NodeKind.List
            select leaf.Kind == NodeKind.Text ? UserText.Shorten(leaf.Text) : $"{leaf.Key} {UserText.Shorten(leaf.Text)}";
        return string.Join(
            ", ",
            [protocol.Name.ToUpperInvariant(), count, .. own, .. method == "simulate" ? [] : new[] { method }]
        );
    }
}
