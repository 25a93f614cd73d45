using System.Globalization;
using CcsrSim.Experiments.Results;
using CcsrSim.Input;
using CsvHelper;
using CsvHelper.Configuration;

namespace CcsrSim.Experiments.Settings;

/// <summary>
/// Thresholds by rounds and Eb/N0, from a results.csv or any table with the columns rounds, ebn0_db and threshold.
/// </summary>
internal sealed class ThresholdTable
{
    private const int MaxMegabytes = 64;
    private static readonly string[] Needed = ["rounds", "ebn0_db", "threshold"];
    private readonly ILookup<(int Rounds, double EbN0Db), (string? Curve, double Threshold)> rows;

    private ThresholdTable(List<(int Rounds, double EbN0Db, string? Curve, double Threshold)> rows) =>
        this.rows = rows.ToLookup(row => KeyOf(row.Rounds, row.EbN0Db), row => (row.Curve, row.Threshold));

    public static ThresholdTable Load(string path)
    {
        path = Directory.Exists(path) ? Path.Combine(path, ResultsCsv.FileName) : path;
        using var csv = new CsvReader(
            new StringReader(TextFile.Read(path, MaxMegabytes)),
            new CsvConfiguration(CultureInfo.InvariantCulture)
            {
                DetectDelimiter = true,
                TrimOptions = TrimOptions.Trim,
                PrepareHeaderForMatch = column => column.Header.ToLowerInvariant(),
                MissingFieldFound = null,
                BadDataFound = null,
                ShouldSkipRecord = line => line.Row.Parser.Record!.All(string.IsNullOrWhiteSpace),
            }
        );
        if (!csv.Read() || !csv.ReadHeader() || Needed.Any(column => csv.GetFieldIndex(column, isTryGet: true) < 0))
            throw new InvalidInputException($"{path}:1", $"the first line must name the columns {string.Join(", ", Needed)}");

        List<(int, double, string?, double)> rows = [];
        while (csv.Read())
        {
            if (!string.IsNullOrEmpty(csv.GetField("threshold")))
                rows.Add(
                    ((int)Number("rounds", 1), Number("ebn0_db", Limits.LowestSnr), csv.GetField("curve"), Number("threshold", 0))
                );
        }
        return new(rows);

        double Number(string column, double least) =>
            double.TryParse(csv.GetField(column), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && value >= least
            && double.IsFinite(value)
                ? value
                : throw new InvalidInputException(
                    $"{path}:{csv.Parser.RawRow}",
                    $"{column} is {UserText.Quote(csv.GetField(column) ?? "")}; expected a number from {least} up, with a decimal point"
                );
    }

    /// <summary>The different thresholds that the table has for a point; there should be exactly one.</summary>
    public double[] Find(int rounds, double ebN0Db, string? curve) =>
        [
            .. rows[KeyOf(rounds, ebN0Db)]
                .Where(row => curve is null || row.Curve == ResultsCsv.AsText(curve))
                .Select(row => row.Threshold)
                .Distinct(),
        ];

    private static (int, double) KeyOf(int rounds, double ebN0Db) => (rounds, Math.Round(ebN0Db, 5) + 0.0);
}
