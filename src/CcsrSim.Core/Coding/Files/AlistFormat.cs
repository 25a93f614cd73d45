namespace CcsrSim.Coding.Files;

/// <summary>
/// MacKay's alist: the two sizes, the two largest degrees, the two lists of degrees, then the ones of each column and of
/// each row, counted from 1. Columns and rows may come in either order; the longer side is the codeword.
/// </summary>
internal static class AlistFormat
{
    public static ParityCheckMatrix Parse(List<NumberLine> lines)
    {
        NumberLine header = lines[0];
        header.ExpectRange(1, ParityCheckMatrix.MaxColumns, "size");
        int[] sizes = header.Values;
        string[] sides = sizes[0] >= sizes[1] ? ["column", "row"] : ["row", "column"];
        var unread = new Queue<NumberLine>(lines.Skip(1));

        NumberLine largest = Next("the largest degrees");
        largest.ExpectCount(2, "largest degrees");
        int[][] degrees = [ReadDegrees(0), ReadDegrees(1)];
        if (degrees[0].Sum(degree => (long)degree) is 0 or > ParityCheckMatrix.MaxOnes)
            throw header.Error($"the matrix must have from 1 to {ParityCheckMatrix.MaxOnes} ones");
        NumberLine[][] lists = [ReadLists(0), ReadLists(1)];
        if (unread.Count > 0)
            throw unread.Peek().Error("the matrix ends before this line; remove it, or correct the sizes on the first line");
        CheckAgreement(0);
        CheckAgreement(1);
        return new(sizes.Max(), lists[Array.IndexOf(sides, "row")].Select(line => line.Values.Select(column => column - 1)));

        NumberLine Next(string what) =>
            unread.TryDequeue(out NumberLine? line)
                ? line
                : throw lines[^1].Error($"the file ends before {what}; it may be cut short");

        int[] ReadDegrees(int side)
        {
            NumberLine line = Next($"the {sides[side]} degrees");
            line.ExpectCount(sizes[side], $"{sides[side]} degrees");
            line.ExpectRange(0, Math.Min(largest.Values[side], sizes[1 - side]), $"{sides[side]} degree");
            return line.Values;
        }

        NumberLine[] ReadLists(int side) => [.. degrees[side].Select((degree, index) => ReadList(side, index + 1, degree))];

        NumberLine ReadList(int side, int index, int degree)
        {
            // Without zero padding, an empty list is a blank line, which has been skipped.
            if (degree == 0 && !(unread.TryPeek(out NumberLine? next) && next.Values.All(value => value == 0)))
                return header with { Values = [] };
            NumberLine line = Next($"{sides[side]} {index}");
            line = line with { Values = [.. line.Values.Where(value => value != 0).Order()] };
            line.ExpectRange(1, sizes[1 - side], sides[1 - side]);
            line.ExpectCount(degree, $"entries for {sides[side]} {index} (its degree; entries count from 1, and 0 is padding)");
            if (line.Values.Distinct().Count() < degree)
                throw line.Error($"{sides[side]} {index} lists a {sides[1 - side]} twice; remove the repeat");
            return line;
        }

        void CheckAgreement(int side)
        {
            foreach ((int index, NumberLine line) in lists[side].Index())
            {
                foreach (int other in line.Values)
                {
                    NumberLine partner = lists[1 - side][other - 1];
                    if (Array.BinarySearch(partner.Values, index + 1) < 0)
                        throw line.Error(
                            $"{sides[side]} {index + 1} lists {sides[1 - side]} {other}, but line {partner.Number} does not list it back; correct one of the two"
                        );
                }
            }
        }
    }
}
