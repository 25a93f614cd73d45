using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace CcsrSim.Input;

/// <summary>
/// A table as spreadsheets and programs save it. Its header is the first line that names the columns that the caller needs,
/// and that line also tells the separator. Titles above it, comments and empty rows are passed over.
/// </summary>
internal sealed partial class Table
{
    private const int MaxMegabytes = 64,
        MaxLineLength = 100_000,
        MaxCells = 10_000_000,
        MaxTitleRows = 1000;
    private const string Separators = ",;\t| ";
    private readonly string path;
    private readonly char separator;
    private readonly Row header;
    private readonly string[] names;
    private readonly Lazy<TableNumbers> numbers;

    private Table(string path, char separator, List<Row> titles, Row header, IEnumerable<Row> body)
    {
        (this.path, this.separator, this.header) = (path, separator, header);
        names = [.. header.Cells.Select(NameOf)];
        Titles = [.. titles.Select(title => string.Join(separator, title.Cells))];
        Rows = [.. body.Where(row => !IsComment(row) && !row.Cells.SequenceEqual(header.Cells))];
        Rows.ForEach(CheckWidth);
        numbers = new(() => new(Rows.SelectMany(row => row.Cells), separator));
    }

    /// <summary>The lines above the header.</summary>
    public List<string> Titles { get; }

    public List<Row> Rows { get; }

    /// <param name="needed">The columns that must be there, each as the names that it may have.</param>
    public static Table Load(string path, params string[][] needed) => Parse(path, Read(path), needed);

    public static Table Parse(string path, string text, params string[][] needed)
    {
        if (FindHeader(path, text, needed) is not (char separator, List<Row> titles, Row header))
            throw new InvalidInputException(
                $"{path}:1",
                text.StartsWith("PK\u0003\u0004", StringComparison.Ordinal)
                    ? "it is a workbook or an archive; save the sheet as CSV"
                    : $"no line names the columns {string.Join(", ", needed.Select(column => column[0]))}; add a header with them"
            );
        return new(
            path,
            separator,
            titles,
            header,
            Split(path, text, separator).Skip(titles.Count + 1).Select(row => Closed(path, row))
        );
    }

    /// <summary>Whether a file has a header with these columns.</summary>
    public static bool Names(string path, params string[][] needed) => FindHeader(path, Read(path), needed) is not null;

    /// <summary>The column with the first of these names that the table has. Case, spaces and punctuation do not count.</summary>
    public int? Column(params string[] candidates)
    {
        if (candidates.Select(NameOf).FirstOrDefault(names.Contains) is not string name)
            return null;
        int column = Array.IndexOf(names, name);
        return column == Array.LastIndexOf(names, name)
            ? column
            : throw Error(header, $"two columns are named {UserText.Quote(header[column])}; rename or remove one");
    }

    /// <summary>The number in a cell, or null if the cell is empty or marks a missing value.</summary>
    /// <param name="expected">Says in words which numbers <paramref name="allows"/> takes.</param>
    public double? Number(Row row, int column, string expected, Func<double, bool> allows)
    {
        string cell = row[column];
        if (TableNumbers.IsMissing(cell))
            return null;
        if (TableNumbers.MayBeGrouped(cell) && !numbers.Value.HasDecimalMark(cell))
            throw Error(row, column, "its mark may be a decimal mark or part the thousands; use one decimal mark, and no other");
        return TableNumbers.Parse(cell) is double value && allows(value)
            ? value
            : throw Error(row, column, $"expected {expected}");
    }

    public double RequiredNumber(Row row, int column, string expected, Func<double, bool> allows) =>
        Number(row, column, expected, allows) ?? throw Error(row, column, $"expected {expected}");

    private static string Read(string path) => TextFile.Read(path, MaxMegabytes, TextFile.LegacyCodePage);

    private static (char Separator, List<Row> Titles, Row Header)? FindHeader(string path, string text, string[][] needed)
    {
        CheckLineLengths(path, text);
        string[][] wanted = [.. needed.Select(column => column.Select(NameOf).ToArray())];
        string declared = DeclaredSeparator().Match(text).Groups[1].Value;
        foreach (char separator in declared.Length > 0 ? declared : Separators)
        {
            List<Row> titles = [];
            foreach (Row row in Split(path, text, separator).Take(MaxTitleRows))
            {
                // Where blanks separate, the mark that hides the header from other programs is a cell of its own.
                if (wanted.All(row.Cells.Select(NameOf).ToHashSet().Overlaps))
                    return (
                        separator,
                        titles,
                        separator == ' ' && row[0] is "#" or "%" ? row with { Cells = row.Cells[1..] } : row
                    );
                titles.Add(row);
            }
        }
        return null;
    }

    [GeneratedRegex("^\"?sep=([,;\t| :~^!])", RegexOptions.IgnoreCase)]
    private static partial Regex DeclaredSeparator();

    [GeneratedRegex(@"^#(\S+[!?]|N/A|NV)$")]
    private static partial Regex FormulaError();

    private static string NameOf(string cell) => string.Concat(cell.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    private static void CheckLineLengths(string path, string text)
    {
        int line = 0;
        foreach (Range range in text.AsSpan().Split('\n'))
        {
            line++;
            if (range.GetOffsetAndLength(text.Length).Length > MaxLineLength)
                throw new InvalidInputException(
                    $"{path}:{line}",
                    $"the line is longer than the limit of {MaxLineLength} characters; check that it is the right file"
                );
        }
    }

    /// <summary>The rows that are not empty.</summary>
    private static IEnumerable<Row> Split(string path, string text, char separator)
    {
        bool blanks = separator == ' ';
        using var parser = new CsvParser(
            new StringReader(blanks ? text.Replace('\t', ' ') : text),
            new CsvConfiguration(CultureInfo.InvariantCulture)
            {
                Delimiter = $"{separator}",
                TrimOptions = blanks ? TrimOptions.None : TrimOptions.Trim,
                WhiteSpaceChars = blanks ? [] : [' '],
                IgnoreBlankLines = false,
                BadDataFound = null,
            }
        );
        for (int line = 1, count = 0; parser.Read(); line = parser.RawRow + 1)
        {
            if ((count += parser.Count) > MaxCells)
                throw new InvalidInputException(path, $"it has more than the limit of {MaxCells} cells; split it");
            string[] cells = [.. parser.Record!.Select(cell => cell.Trim()).Where(cell => !blanks || cell.Length > 0)];
            if (cells.Any(cell => cell.Length > 0))
                yield return new(line, cells, parser.RawRow > line && parser.RawRecord.Count('"') % 2 == 1);
        }
    }

    private static Row Closed(string path, Row row) =>
        row.HasOpenQuote
            ? throw new InvalidInputException($"{path}:{row.Line}", "a quote is never closed; close or remove it")
            : row;

    /// <summary>A label may start with any character, and a spreadsheet's errors start as comments do.</summary>
    private bool IsComment(Row row) => row[0] is ['#' or '%', ..] && names[0] != "curve" && !FormulaError().IsMatch(row[0]);

    /// <summary>A cell too many or, between blanks, too few would shift the others into the wrong columns.</summary>
    private void CheckWidth(Row row)
    {
        int named = Array.FindLastIndex(names, name => name.Length > 0) + 1;
        for (int column = named; column < row.Cells.Length; column++)
        {
            // A spreadsheet may have notes beside the table, and then its header has empty cells above them.
            if (row[column].Length > 0 && (column >= names.Length || TableNumbers.Parse(row[column]) is not null))
                throw Error(
                    row,
                    $"the header names {named} columns, and this line has the extra cell {UserText.Quote(row[column])}; "
                        + (
                            separator == ','
                                ? "write decimals with a point, and quote text that has a comma"
                                : "name or remove it"
                        )
                );
        }
        if (separator == ' ' && row.Cells.Length < named)
            throw Error(
                row,
                $"the header names {named} columns, and this line has {row.Cells.Length}; write nan in an empty cell"
            );
    }

    private InvalidInputException Error(Row row, string cause) => new($"{path}:{row.Line}", cause);

    private InvalidInputException Error(Row row, int column, string cause) =>
        Error(row, $"{UserText.Shorten(header[column].TrimStart('#', ' '))} is {UserText.Quote(row[column])}; {cause}");

    public sealed record Row(int Line, string[] Cells, bool HasOpenQuote)
    {
        /// <summary>A row may leave out empty cells at its end.</summary>
        public string this[int column] => column < Cells.Length ? Cells[column] : "";
    }
}
