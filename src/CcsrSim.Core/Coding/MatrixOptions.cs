namespace CcsrSim.Coding;

/// <summary>The ways in which a file can hold a parity-check matrix.</summary>
public enum MatrixFormat
{
    /// <summary>Told from the content.</summary>
    Auto,

    /// <summary>MacKay's lists of the ones of each column and row, in full or reduced.</summary>
    Alist,

    /// <summary>A line "columns rows Z", then the shifts of the circulants.</summary>
    Qc,

    /// <summary>The shifts alone, which need <see cref="MatrixOptions.Z"/>.</summary>
    Shifts,

    /// <summary>Rows of zeros and ones.</summary>
    Dense,

    /// <summary>A MatrixMarket file.</summary>
    MatrixMarket,
}

/// <summary>What a matrix file may leave unsaid.</summary>
public sealed class MatrixOptions
{
    /// <summary>The format, where the content does not tell.</summary>
    public MatrixFormat Format { get; init; }

    /// <summary>The size of the circulants in a bare table of shifts.</summary>
    public int? Z { get; init; }

    /// <summary>The bits in a codeword, which says which side of the matrix that is. By default it is the longer.</summary>
    public int? Length { get; init; }

    /// <summary>Columns, counted from 0, that are never sent, beside any that the file marks.</summary>
    public IReadOnlyList<int> Punctured { get; init; } = [];
}
