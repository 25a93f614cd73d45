using CcsrSim.Input;

namespace CcsrSim.Coding.Files;

/// <summary>
/// A matrix that has been read from a file in any format, and not yet prepared for encoding, which can take a second.
/// </summary>
internal sealed class MatrixFile
{
    public const int MaxMegabytes = 64;
    public const string NonBinary = "the matrix is non-binary, and only binary codes can be simulated";
    private readonly string file;
    private readonly MatrixFormat format;
    private readonly bool isTurned,
        knowsLength;
    private readonly List<string> warnings;

    public MatrixFile(string file, string text, MatrixOptions options)
    {
        var numbers = new NumberReader(file, text);
        if (numbers.Lines.Count == 0)
            throw new InvalidInputException($"{file}:1", "the file holds no numbers; expected a parity-check matrix");
        var reading = new MatrixReading(numbers.Lines, options);
        if (numbers.TitleLine is int title)
            reading.Warnings.Add($"line {title} is skipped as a title; start it with # to say so");
        string? banner = MatrixMarketFormat.Banner(text);
        format =
            options.Format != MatrixFormat.Auto ? options.Format
            : banner is not null ? MatrixFormat.MatrixMarket
            : Recognise(numbers.Lines, options.Z);
        (this.file, warnings) = (file, reading.Warnings);
        Matrix = Puncture(Parse(reading, banner), options.Punctured);
        (isTurned, knowsLength) = (reading.IsTurned, options.Length is not null);

        int? ownZ = format == MatrixFormat.Qc ? numbers.Lines[0].Values[2] : null;
        if (format == MatrixFormat.Qc && options.Z is int z && z != ownZ)
            throw numbers
                .Lines[0]
                .Error($"the file has its own Z of {ownZ}, but \"z\" is {z}; remove \"z\", or change this line");
        if (format is not (MatrixFormat.Qc or MatrixFormat.Shifts) && options.Z is not null)
            warnings.Add("\"z\" has no effect, as this is not a table of shifts");
    }

    public ParityCheckMatrix Matrix { get; }

    public static MatrixFile Load(string path, MatrixOptions options) => new(path, TextFile.Read(path, MaxMegabytes), options);

    /// <summary>Prepares the code, and notes the signs that the file was meant as another.</summary>
    public LdpcCode ToCode()
    {
        var code = new LdpcCode(file, Matrix);
        List<string?> doubts = [.. warnings, DoubtAboutSides(code), DoubtAboutGenerator(code)];
        if (Matrix.ColumnDegrees.Count(degree => degree == 0) is > 0 and int bare)
            doubts.Add(
                $"no check protects {UserText.Counted(bare, "column")}, starting at {Array.IndexOf(Matrix.ColumnDegrees, 0)}"
            );
        code.Warnings = [.. doubts.OfType<string>().Select(doubt => $"{file}: {doubt}")];
        return code;
    }

    /// <summary>
    /// A table has rows of one length. Otherwise the first line tells: two numbers for an alist, and three for .qc.
    /// </summary>
    private static MatrixFormat Recognise(List<NumberLine> lines, int? z)
    {
        int width = lines[0].Values.Length;
        bool isEven = lines.TrueForAll(line => line.Values.Length == width);
        if (width == 2 && !DenseFormat.HasSizes(lines) && !(isEven && (z is not null || DenseFormat.Fits(lines))))
            return MatrixFormat.Alist;
        if (width == 3 && !(isEven && (z is null ? DenseFormat.Fits(lines) : z != lines[0].Values[2])))
            return MatrixFormat.Qc;
        return z is null && DenseFormat.Fits(lines) ? MatrixFormat.Dense : MatrixFormat.Shifts;
    }

    private ParityCheckMatrix Parse(MatrixReading reading, string? banner)
    {
        if (format is MatrixFormat.Alist or MatrixFormat.Qc && AlistFormat.IsNonBinary(reading.Lines))
            throw reading.Lines[0].Error($"this is an alist over GF({reading.Lines[0].Values[2]}): {NonBinary}");
        try
        {
            return format switch
            {
                MatrixFormat.Alist => AlistFormat.Parse(reading),
                MatrixFormat.Qc => QcFormat.Parse(reading),
                MatrixFormat.Shifts => QcFormat.ParseBare(reading),
                MatrixFormat.Dense => DenseFormat.Parse(reading),
                _ => MatrixMarketFormat.Parse(reading, banner ?? ""),
            };
        }
        catch (InvalidInputException error)
            when (reading.Options.Format == MatrixFormat.Auto && format is MatrixFormat.Alist or MatrixFormat.Qc)
        {
            string name = format == MatrixFormat.Alist ? "an alist" : "a .qc file";
            throw new InvalidInputException([$"{error.Message} (its first line makes it {name}; \"format\" can name another)"]);
        }
    }

    private ParityCheckMatrix Puncture(ParityCheckMatrix matrix, IReadOnlyList<int> columns)
    {
        foreach (int column in columns.Where(column => (uint)column >= matrix.Columns))
        {
            throw new InvalidInputException(
                file,
                $"\"punctured\" holds {column}, but the columns count from 0 to {matrix.Columns - 1}"
            );
        }
        return columns.Count == 0 ? matrix : new(matrix.Columns, matrix.Rows, matrix.Punctured.Union(columns));
    }

    /// <summary>
    /// The shorter side can be the codeword only if the rank is below it. A few dependent rows are common in an upright matrix.
    /// </summary>
    private string? DoubtAboutSides(LdpcCode code)
    {
        int checks = Matrix.Rows.Length,
            rank = code.Length - code.InformationBits;
        if (knowsLength || rank == checks || checks == code.Length || !isTurned && 3 * rank > 2 * checks)
            return null;
        string readings =
            $"the matrix can be read as a ({code.Length},{code.InformationBits}) code, or as {code.Length} checks of a "
            + $"({checks},{checks - rank}) code";
        string remedy = $"say which with \"length\": {code.Length} or {checks}";
        // Only an alist or a .qc file is as likely to be stored one way round as the other.
        return isTurned && format is not (MatrixFormat.Alist or MatrixFormat.Qc)
            ? throw new InvalidInputException(file, $"{readings}; {remedy}")
            : $"{readings}. The first is taken; {remedy}";
    }

    /// <summary>A systematic generator is [I | P], where a systematic parity-check matrix is [Pᵀ | I].</summary>
    private string? DoubtAboutGenerator(LdpcCode code)
    {
        int rows = Matrix.Rows.Length;
        bool IsIdentityAt(int first) =>
            Enumerable.Range(0, rows).All(row => Matrix.RowsOf(first + row) is [int only] && only == row);
        return rows > 1 && rows < code.Length && IsIdentityAt(0) && !IsIdentityAt(code.Length - rows)
            ? $"it starts with an identity, as the generator matrix of a ({code.Length},{rows}) code does. It is taken as the "
                + $"parity-check matrix of a ({code.Length},{code.InformationBits}) code; "
                + "if it is a generator, give its checks instead"
            : null;
    }
}
