using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace CcsrSim.Coding;

/// <summary>The order in which incremental redundancy sends a code's parity bits. Orders of the same columns are equal.</summary>
internal sealed class ParityOrder(int[] columns, bool isAutomatic = false) : IEquatable<ParityOrder>
{
    private readonly string fingerprint = Convert.ToHexStringLower(XxHash128.Hash(MemoryMarshal.AsBytes(columns.AsSpan())));

    /// <summary>Every parity column that is not punctured, the first to be sent first.</summary>
    public int[] Columns => columns;

    /// <summary>Whether the program chose it, where the user named none.</summary>
    public bool IsAutomatic => isAutomatic;

    /// <summary>From left to right.</summary>
    public static ParityOrder ByColumn(LdpcCode code) =>
        new([.. Enumerable.Range(0, code.Length).Except(code.Matrix.Punctured).Except(code.Encoder.InformationColumns)]);

    /// <summary>
    /// Orders the blocks by bit reversal, so that any first part of them is spread evenly along the parity chain.
    /// </summary>
    public static ParityOrder Spread(LdpcCode code) =>
        new([
            .. ByColumn(code)
                .Columns.Index()
                .OrderBy(bit => ReverseBits((uint)(bit.Index / code.Matrix.CirculantSize + 1)))
                .Select(bit => bit.Item),
        ]);

    /// <summary>The columns that are out once a <paramref name="share"/> of the parity has been sent.</summary>
    public ReadOnlySpan<int> First(double share) => columns.AsSpan(0, (int)Math.Round(share * columns.Length));

    /// <summary>The same order, marked as the program's own choice.</summary>
    public ParityOrder AsAutomatic() => new(columns, isAutomatic: true);

    public bool Equals(ParityOrder? other) => fingerprint == other?.fingerprint;

    public override bool Equals(object? obj) => Equals(obj as ParityOrder);

    public override int GetHashCode() => fingerprint.GetHashCode(StringComparison.Ordinal);

    /// <summary>Identifies the columns and their order.</summary>
    public override string ToString() => fingerprint;

    private static uint ReverseBits(uint value)
    {
        uint reversed = 0;
        for (int bit = 0; bit < 32; bit++)
            reversed = reversed << 1 | (value >> bit & 1);
        return reversed;
    }
}
