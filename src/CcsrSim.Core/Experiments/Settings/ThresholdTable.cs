using CcsrSim.Experiments.Results;
using CcsrSim.Input;

namespace CcsrSim.Experiments.Settings;

/// <summary>
/// Thresholds by rounds and Eb/N0, from a results.csv or any table with the columns rounds, ebn0_db and threshold.
/// </summary>
internal sealed class ThresholdTable
{
    /// <summary>SNRs this close are the same: a table holds them rounded.</summary>
    private const double ToleranceDb = 1e-5;

    private static readonly string[] Rounds = ["rounds"],
        Threshold = ["threshold", "tau", "τ"];
    private readonly ILookup<(int Rounds, long Step), Entry> entries;

    private ThresholdTable(Table table)
    {
        (int rounds, int snr, int threshold, int? curve) = (
            table.Column(Rounds)!.Value,
            table.Column(ColumnNames.EbN0)!.Value,
            table.Column(Threshold)!.Value,
            table.Column("curve")
        );
        entries = (
            from row in table.Rows
            let value = table.Number(row, threshold, "a number from 0 up", value => value >= 0)
            where value is not null
            select new Entry(
                (int)
                    table.RequiredNumber(row, rounds, "a whole number from 1 up", count => count >= 1 && double.IsInteger(count)),
                table.RequiredNumber(row, snr, "a number of dB", decibels => Math.Abs(decibels) < 1e6),
                curve is int column ? row[column] : "",
                value.Value
            )
        ).ToLookup(entry => (entry.Rounds, StepOf(entry.EbN0Db)));
    }

    public static ThresholdTable Load(string path) =>
        new(
            Table.Load(
                Directory.Exists(path) ? Path.Combine(path, ResultsCsv.FileName) : path,
                Rounds,
                ColumnNames.EbN0,
                Threshold
            )
        );

    /// <summary>The different thresholds that the table has for a point; there should be exactly one.</summary>
    /// <param name="curve">A label, with or without the count of rounds that a list of them adds to it.</param>
    public double[] Find(int rounds, double ebN0Db, string? curve)
    {
        Entry[] found = [.. At(rounds, ebN0Db)];
        if (curve is not null)
        {
            string count = $", {UserText.Counted(rounds, "round")}";
            Entry[] exact = [.. found.Where(entry => Names(entry.Curve, curve))];
            found = exact.Length > 0 ? exact : [.. found.Where(entry => Names(entry.Curve.Replace(count, ""), curve))];
        }
        return [.. found.Select(entry => entry.Threshold).Distinct()];
    }

    /// <summary>The labels of the curves that have a point.</summary>
    public string[] CurvesAt(int rounds, double ebN0Db) => [.. At(rounds, ebN0Db).Select(entry => entry.Curve).Distinct()];

    private static long StepOf(double ebN0Db) => (long)Math.Floor(ebN0Db / ToleranceDb);

    /// <summary>A spreadsheet may or may not have kept the apostrophe that guards a label.</summary>
    private static bool Names(string cell, string label) => cell == label.Trim() || cell == ResultsCsv.AsText(label).Trim();

    private IEnumerable<Entry> At(int rounds, double ebN0Db) =>
        from step in Enumerable.Range(-1, 3)
        from entry in entries[(rounds, StepOf(ebN0Db) + step)]
        where Math.Abs(entry.EbN0Db - ebN0Db) < ToleranceDb
        select entry;

    private sealed record Entry(int Rounds, double EbN0Db, string Curve, double Threshold);
}
