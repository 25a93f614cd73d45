using CcsrSim.Coding.Nr;
using CcsrSim.Experiments;
using CcsrSim.Experiments.Settings;
using CcsrSim.Input;
using CcsrSim.Simulation;
using CcsrSim.Simulation.Nr;
using CcsrSim.Statistics;

namespace CcsrSim.Cli.Terminal;

/// <summary>Names the links that curves take, so that a matrix that was read in an unintended way shows at once.</summary>
internal static class LinkLines
{
    /// <summary>A line for each link that differs from the others.</summary>
    /// <param name="curves">The experiment's curves as they are run.</param>
    public static List<string> Of(Experiment experiment, IEnumerable<Curve> curves)
    {
        var points = experiment.Points.DistinctBy(point => point.Curve.Index).ToDictionary(point => point.Curve.Index);
        var links = curves.GroupBy(curve => Describe(points[curve.Index] with { Curve = curve })).ToList();
        static string Users(List<Curve> users) =>
            UserText.Quote(users[0].Label) + (users.Count > 1 ? $" and {users.Count - 1} more" : "");
        return [.. links.Select(link => links.Count == 1 ? $"Link: {link.Key}" : $"Link of {Users([.. link])}: {link.Key}")];
    }

    private static string Describe(Point point)
    {
        LinkSettings link = point.Curve.Link;
        string Rate(int sentBits) => $"{(double)link.PayloadBits / sentBits:0.###} ({link.PayloadBits}/{sentBits})";
        if (link.Code is not { } code)
            return $"uncoded, {link.PayloadBits} payload bits in {link.SentBits}, {link.Constellation.Name}";
        TrialShape shape = point.ScenarioAt(point.Threshold.Value).Shape;
        int firstBits = shape.FirstSymbols * shape.BitsPerSymbol;
        string size = link.Format is NrFormat nr ? Describe(nr, link) : $"n = {code.Length}, k = {code.InformationBits}";
        return $"{size}, rate sent {Rate(link.SentBits)}"
            + (firstBits < link.SentBits ? $", in round 1 {Rate(firstBits)}" : "")
            + $", {link.Constellation.Name}, {DecoderSection.Precision.Write(link.Decoder.Precision)} decoder";
    }

    /// <summary>The sizes after rate matching and without fillers. Blocks may differ a little in what they send.</summary>
    private static string Describe(NrFormat format, LinkSettings link)
    {
        Segmentation blocks = format.SegmentationOn(link);
        return $"NR graph {format.Graph}, Z = {blocks.LiftingSize}, {(blocks.Blocks > 1 ? $"{blocks.Blocks} blocks of " : "")}"
            + $"n = {link.SentBits / blocks.Blocks}, k = {blocks.BlockBits}";
    }
}
