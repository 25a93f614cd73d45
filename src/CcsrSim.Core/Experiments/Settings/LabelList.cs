using CcsrSim.Input;

namespace CcsrSim.Experiments.Settings;

/// <summary>The labels that a message offers to choose from.</summary>
internal static class LabelList
{
    private const int MaxListed = 20;

    public static string Of(IEnumerable<string> labels) =>
        string.Join(
            ", ",
            labels.Distinct().Take(MaxListed + 1).Select((label, i) => i < MaxListed ? UserText.Quote(label) : "...")
        );
}
