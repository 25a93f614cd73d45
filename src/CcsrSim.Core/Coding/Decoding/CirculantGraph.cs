namespace CcsrSim.Coding.Decoding;

/// <summary>A matrix as its blocks, each zero or a shifted identity, so that a block row's rows share no column.</summary>
internal sealed class CirculantGraph
{
    private CirculantGraph(ParityCheckMatrix matrix)
    {
        Size = matrix.CirculantSize;
        Columns = matrix.Columns / Size;
        Rows =
        [
            .. matrix
                .Rows.Where((_, row) => row % Size == 0)
                .Select(row => Array.ConvertAll(row, column => (column / Size, column % Size))),
        ];
    }

    /// <summary>Z: the rows and columns in a block.</summary>
    public int Size { get; }

    /// <summary>The number of block columns.</summary>
    public int Columns { get; }

    /// <summary>The nonzero blocks of each block row. Row i of a block has its one in column (i + shift) mod Z.</summary>
    public (int Column, int Shift)[][] Rows { get; }

    /// <summary>The graph, or null if a block has several ones in a row.</summary>
    public static CirculantGraph? Of(ParityCheckMatrix matrix)
    {
        var graph = new CirculantGraph(matrix);
        return graph.Rows.All(row => row.DistinctBy(block => block.Column).Count() == row.Length) ? graph : null;
    }
}
