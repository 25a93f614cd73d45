using System.Text;

namespace CcsrSim.Cli.Terminal;

/// <summary>Aligned columns of plain text.</summary>
internal static class TextTable
{
    /// <summary>Leaves out the columns that are empty in every row.</summary>
    public static void Write<T>(
        TextWriter writer,
        IEnumerable<T> rows,
        params (string Heading, bool AlignLeft, Func<T, string> Cell)[] columns
    )
    {
        List<string[]> lines = [.. rows.Select(row => columns.Select(column => column.Cell(row)).ToArray())];
        int[] shown = [.. Enumerable.Range(0, columns.Length).Where(i => lines.Any(line => line[i].Length > 0))];
        lines.Insert(0, [.. columns.Select(column => column.Heading)]);
        int[] widths = [.. Enumerable.Range(0, columns.Length).Select(i => lines.Max(line => line[i].Length))];
        lines.Insert(1, [.. widths.Select(width => new string('-', width))]);

        var text = new StringBuilder();
        foreach (string[] line in lines)
            text.AppendLine(
                string.Join(
                        "  ",
                        shown.Select(i => columns[i].AlignLeft ? line[i].PadRight(widths[i]) : line[i].PadLeft(widths[i]))
                    )
                    .TrimEnd()
            );
        writer.Write(text.ToString());
    }
}
