using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace CcsrSim.Experiments.Results;

/// <summary>Writes tables. They hold no times or machine facts, so equal experiments give equal bytes.</summary>
internal static class ResultsCsv
{
    public const string FileName = "results.csv";

    public static void Write(Stream stream, IEnumerable<PointResult> points)
    {
        List<PointResult> rows = [.. points];
        WriteTable(stream, ResultColumns.For(rows), rows);
    }

    /// <summary>An apostrophe keeps a spreadsheet from running text as a formula.</summary>
    public static string AsText(string text) => text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text;

    public static void WriteTable<TRow>(Stream stream, IReadOnlyList<Column<TRow>> columns, IEnumerable<TRow> rows)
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
        IEnumerable<object?> header = columns.Select(column => column.Name);
        foreach (IEnumerable<object?> row in rows.Select(row => columns.Select(column => column.Cell(row))).Prepend(header))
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
