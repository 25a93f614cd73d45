using CcsrSim.Analysis;
using CcsrSim.Experiments.Syntax;
using CcsrSim.Input;

namespace CcsrSim.Experiments.Settings;

/// <summary>
/// Gives the thresholds of the points at one SNR of a curve: several if the threshold is swept, none after an error.
/// </summary>
internal delegate ThresholdChoice[] ThresholdsAt(int rounds, int snrIndex, double ebN0Db);

/// <summary>Reads "threshold" in all its forms.</summary>
internal static class ThresholdReader
{
    public static readonly ThresholdChoice[] NotUsed = [default];

    public static ThresholdsAt Read(Section curve, int snrCount, NamedFiles files)
    {
        if (!curve.Has("threshold"))
            curve.Error(
                "threshold",
                $"protocol \"{curve.Text("protocol")}\" needs a threshold; give a number, \"analytic\" or \"simulated\""
            );
        Section? forms = curve.KindOf("threshold") == NodeKind.Section ? curve.Inner("threshold") : null;
        if (forms is not null && forms.Has("perSnr"))
            return PerSnr(forms, snrCount);
        if (forms is not null && (forms.Has("file") || forms.Has("curve")))
            return FromFile(forms, files.Thresholds(curve));
        ThresholdChoice[] choices =
            curve.KindOf("threshold") == NodeKind.Text
                ? [Search(curve)]
                : [.. Sweep.Read(curve, "threshold").Select(value => new ThresholdChoice(value))];
        return (_, _, _) => choices;
    }

    private static ThresholdChoice Search(Section curve)
    {
        ThresholdSearch search = curve.Text("threshold") == "analytic" ? ThresholdSearch.Analytic : ThresholdSearch.Simulated;
        Section bounds = curve.Inner("thresholdRange");
        var range = new ThresholdRange(bounds.Number("from"), bounds.Number("to"));
        if (range.From >= range.To)
            curve.Error("thresholdRange", "\"from\" must be less than \"to\"");
        return new(null, search, range);
    }

    private static ThresholdsAt PerSnr(Section forms, int snrCount)
    {
        double[] values = forms.Numbers("perSnr");
        if (values.Length != snrCount && values.Length > 0 && snrCount > 0)
            forms.Error("perSnr", $"it has {values.Length} thresholds for {snrCount} SNRs; give one for each");
        return (_, snrIndex, _) => snrIndex < values.Length ? [new(values[snrIndex])] : [];
    }

    private static ThresholdsAt FromFile(Section forms, ThresholdTable? table)
    {
        string? label = forms.OptionalText("curve");
        return (rounds, _, ebN0Db) =>
        {
            double[]? found = table?.Find(rounds, ebN0Db, label);
            if (found is { Length: not 1 })
            {
                forms.Error(
                    "file",
                    $"it has {found.Length} thresholds for {UserText.Counted(rounds, "round")} at Eb/N0 = {UserText.Number(ebN0Db)} dB; "
                        + Remedy(table!.CurvesAt(rounds, ebN0Db), label, found.Length)
                );
            }
            return found is [double only] ? [new(only)] : [];
        };
    }

    private static string Remedy(string[] curves, string? label, int found)
    {
        const int MaxListed = 10;
        string list = string.Join(", ", curves.Take(MaxListed).Select(UserText.Quote)) + (curves.Length > MaxListed ? ", ..." : "");
        return (curves, found) switch
        {
            ([], _) => "add that point to it",
            ([""], 0) => $"no row there is labelled {UserText.Quote(label!)}, so leave \"curve\" out",
            ([_], > 1) => "keep one row for each point",
            _ => $"choose one with \"curve\": {list}",
        };
    }
}
