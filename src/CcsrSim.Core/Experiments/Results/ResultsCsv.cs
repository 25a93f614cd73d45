using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace CcsrSim.Experiments.Results;

/// <summary>The result tables. They hold no times or machine facts, so equal experiments give equal bytes.</summary>
internal static class ResultsCsv
{
    public const string FileName = "results.csv",
        DelaysFileName = "delays.csv";
    private const int MaxDelayRows = 4096;

    public static void Write(Stream stream, IEnumerable<PointResult> points) =>
        WriteTable(
            stream,
            ResultColumns.All.Select(column => column.Name),
            points.Select(point => ResultColumns.All.Select(column => column.Cell(point)))
        );

    /// <summary>A row for each point that limits its restarts, and each delay in rounds.</summary>
    public static void WriteDelays(Stream stream, IEnumerable<PointResult> points) =>
        WriteTable(
            stream,
            ["curve", "rounds", "ebn0_db", "threshold", "delay", "probability"],
            from point in points
            from delay in (point.Delays ?? []).Take(MaxDelayRows)
            select new object?[]
            {
                point.Curve,
                (long)point.Rounds,
                point.EbN0Db,
                point.Threshold,
                delay.Rounds,
                delay.Probability,
            }
        );

    /// <summary>An apostrophe keeps a spreadsheet from running text as a formula.</summary>
    public static string AsText(string text) => text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text;

    private static void WriteTable(Stream stream, IEnumerable<string> header, IEnumerable<IEnumerable<object?>> rows)
    {
        using var csv = new CsvWriter(
            new StreamWriter(stream, leaveOpen: true),
            new CsvConfiguration(CultureInfo.InvariantCulture)
            {
                NewLine = "\n",
                // Quoting at a semicolon too keeps a label in one cell where that is the spreadsheet's separator.
                ShouldQuote = cell => cell.Field.AsSpan().ContainsAny(",;\"\n"),
            }
        );
        foreach (IEnumerable<object?> row in rows.Prepend(header))
        {
            foreach (object? cell in row)
            {
                csv.WriteField(
                    cell switch
                    {
                        string text => AsText(text),
                        double number => ResultColumns.Format(number),
                        _ => Convert.ToString(cell, CultureInfo.InvariantCulture),
                    }
                );
            }
            csv.NextRecord();
        }
    }
}
