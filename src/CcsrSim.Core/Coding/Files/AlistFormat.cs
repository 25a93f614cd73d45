namespace CcsrSim.Coding.Files;

/// <summary>
/// MacKay's alist: the two sizes, the two largest degrees, the two lists of degrees, then the ones of each column and of
/// each row, counted from 1. Columns and rows may come in either order. A reduced alist lists the ones of one side only, with or
/// without the lists of degrees. As in a .qc file, a last line may have 0 for each punctured column and 1 for the others.
/// </summary>
internal sealed class AlistFormat
{
    private readonly MatrixReading reading;
    private readonly NumberLine header,
        largest;
    private readonly Queue<NumberLine> unread;
    private readonly int[] sizes,
        punctured = [];
    private readonly string[] sides;

    private AlistFormat(MatrixReading reading)
    {
        this.reading = reading;
        header = reading.Lines[0];
        header.ExpectCount(2, "sizes");
        header.ExpectRange(1, ParityCheckMatrix.MaxColumns, "size");
        sizes = header.Values;
        sides = reading.RowsAreTheCodeword(sizes[0], sizes[1]) ? ["row", "column"] : ["column", "row"];
        // No list of entries holds 1 twice.
        NumberLine last = reading.Lines[^1];
        int length = sizes[Array.IndexOf(sides, "column")];
        bool hasFlags = reading.Lines.Count > 4 && last.IsBinary && last.Values.Length == length && last.Values.Sum() > 1;
        if (hasFlags)
            punctured = [.. Enumerable.Range(0, length).Where(column => last.Values[column] == 0)];
        unread = new(reading.Lines[1..(hasFlags ? ^1 : ^0)]);
        largest = Next("the largest degrees");
        largest.ExpectCount(2, "largest degrees");
    }

    public static ParityCheckMatrix Parse(MatrixReading reading)
    {
        var alist = new AlistFormat(reading);
        return alist.LacksDegrees ? alist.ReadWithoutDegrees() : alist.ReadWithDegrees();
    }

    /// <summary>Whether a first line of three numbers is an alist's two sizes and the order of a field.</summary>
    public static bool IsNonBinary(List<NumberLine> lines) =>
        lines is [{ Values: [int first, int second, > 2 and int order] }, _, _, _, ..]
        && int.IsPow2(order)
        && Math.Max(first, second) > 2
        && (lines[1].Values.Length == 2 ? 2 : 1) is int degrees
        && (lines[degrees].Values.Length, lines[degrees + 1].Values.Length) == (first, second)
        && lines.Count >= degrees + 2 + Math.Min(first, second);

    private bool LacksDegrees =>
        unread.Count <= sizes.Max()
        && unread.TryPeek(out NumberLine? third)
        && third.Values.Length < sizes[0]
        && third.Values.Length <= largest.Values.Max();

    private ParityCheckMatrix ReadWithoutDegrees()
    {
        int side = unread.Count != sizes[0] && unread.Max(line => line.Values.Length) == largest.Values[1] ? 1 : 0;
        NumberLine[] lists = ReadLists(side, null);
        ExpectEnd();
        if (Array.Find(lists, list => list.Values.Length > largest.Values[side]) is NumberLine heavy)
            throw heavy.Error($"this {sides[side]} has more entries than the largest degree on line {largest.Number}");
        return MatrixOf(side, lists);
    }

    private ParityCheckMatrix ReadWithDegrees()
    {
        NumberLine[] degrees = [ReadDegrees(0), ReadDegrees(1)];
        reading.ExpectOnes(degrees[0].Values.Sum(degree => (long)degree));
        NumberLine[] first = ReadLists(0, degrees[0].Values);
        if (unread.Count == 0 && HasDegrees(first, degrees[1].Values))
            return MatrixOf(0, first);
        NumberLine[] second = ReadLists(1, degrees[1].Values);
        ExpectEnd();
        CheckAgreement(0, first, second);
        CheckAgreement(1, second, first);
        return MatrixOf(0, first);
    }

    private ParityCheckMatrix MatrixOf(int side, NumberLine[] lists)
    {
        List<(int Row, int Column)> ones = [];
        for (int index = 0; index < lists.Length; index++)
        {
            foreach (int other in lists[index].Values)
                ones.Add(side == 0 ? (other - 1, index) : (index, other - 1));
        }
        return reading.Matrix(sizes[1], sizes[0], ones, punctured);
    }

    private NumberLine Next(string what) =>
        unread.TryDequeue(out NumberLine? line)
            ? line
            : throw reading.Lines[^1].Error($"the file ends before {what}; it may be cut short");

    private void ExpectEnd()
    {
        if (unread.Count > 0)
            throw unread.Peek().Error("the matrix ends before this line; remove it, or correct the sizes on the first line");
    }

    /// <summary>A long list may be wrapped over lines of equal length.</summary>
    private NumberLine ReadDegrees(int side)
    {
        NumberLine line = Next($"the {sides[side]} degrees");
        int wrapped = (sizes[side] - 1) / line.Values.Length;
        if (line.Values.Length + unread.Take(wrapped).Sum(rest => rest.Values.Length) == sizes[side])
            line = line with
            {
                Values = [.. line.Values, .. Enumerable.Range(0, wrapped).SelectMany(_ => unread.Dequeue().Values)],
            };
        line.ExpectCount(sizes[side], $"{sides[side]} degrees");
        line.ExpectRange(0, Math.Min(largest.Values[side], sizes[1 - side]), $"{sides[side]} degree");
        return line;
    }

    private NumberLine[] ReadLists(int side, int[]? degrees) =>
        [.. Enumerable.Range(0, sizes[side]).Select(index => ReadList(side, index + 1, degrees?[index]))];

    private NumberLine ReadList(int side, int index, int? degree)
    {
        // Without zero padding, an empty list is a blank line, which has been skipped.
        if (degree == 0 && !(unread.TryPeek(out NumberLine? next) && next.Values.All(value => value == 0)))
            return header with { Values = [] };
        NumberLine line = unread.Count > 0 ? unread.Dequeue() : Next($"{sides[side]} {index}");
        int[] entries = Array.FindAll(line.Values, value => value != 0);
        Array.Sort(entries);
        line = line with { Values = entries };
        if (index == 1 && degree > 0 && entries.Length == 2 * degree)
            throw line.Error($"{sides[side]} 1 has two numbers for each of its {degree} entries: {MatrixFile.NonBinary}");
        line.ExpectRange(1, sizes[1 - side], sides[1 - side]);
        if (degree is int count && entries.Length != count)
            line.ExpectCount(count, $"entries for {sides[side]} {index} (its degree; entries count from 1, and 0 is padding)");
        for (int i = 1; i < entries.Length; i++)
        {
            if (entries[i] == entries[i - 1])
                throw line.Error($"{sides[side]} {index} lists a {sides[1 - side]} twice; remove the repeat");
        }
        return line;
    }

    private static bool HasDegrees(NumberLine[] otherSide, int[] degrees)
    {
        int[] found = new int[degrees.Length];
        foreach (int index in otherSide.SelectMany(line => line.Values))
            found[index - 1]++;
        return found.SequenceEqual(degrees);
    }

    private void CheckAgreement(int side, NumberLine[] lists, NumberLine[] partners)
    {
        foreach ((int index, NumberLine line) in lists.Index())
        {
            foreach (int other in line.Values)
            {
                NumberLine partner = partners[other - 1];
                if (Array.BinarySearch(partner.Values, index + 1) < 0)
                    throw line.Error(
                        $"{sides[side]} {index + 1} lists {sides[1 - side]} {other}, "
                            + $"but line {partner.Number} does not list it back; correct one of the two"
                    );
            }
        }
    }
}
