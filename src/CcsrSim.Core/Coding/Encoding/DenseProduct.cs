using System.Numerics;
using Slice = System.Runtime.Intrinsics.Vector256<ulong>;

namespace CcsrSim.Coding.Encoding;

/// <summary>
/// A dense matrix over GF(2), which multiplies 256 vectors at a time. All sums of eight inputs are tabulated, so that a byte
/// of the matrix costs one XOR.
/// </summary>
internal sealed class DenseProduct(int outputs, int inputs)
{
    private const int Group = 8;

    /// <summary>For each group of inputs, and each output: those of the group that it sums.</summary>
    private readonly byte[] selections = new byte[(inputs + Group - 1) / Group * outputs];

    /// <summary>Whether summing the ones, as <see cref="Sources"/> lists them, is less work than the tables.</summary>
    public bool IsSparse
    {
        [MethodImpl(Kernel)]
        get
        {
            int ones = 0;
            foreach (byte selection in selections)
                ones += BitOperations.PopCount(selection);
            return ones <= selections.Length + (inputs << Group) / Group;
        }
    }

    [MethodImpl(Inline)]
    public void Add(int output, int input, int bit) =>
        selections[input / Group * outputs + output] ^= (byte)(bit << (input % Group));

    /// <summary>The inputs that an output sums.</summary>
    [MethodImpl(Kernel)]
    public List<int> Sources(int output)
    {
        List<int> sources = [];
        for (int first = 0; first < inputs; first += Group)
        {
            for (int rest = selections[first / Group * outputs + output]; rest != 0; rest &= rest - 1)
                sources.Add(first + BitOperations.TrailingZeroCount(rest));
        }
        return sources;
    }

    [MethodImpl(Kernel)]
    public void Multiply(ReadOnlySpan<Slice> vector, Span<Slice> product)
    {
        Span<Slice> sums = stackalloc Slice[1 << Group];
        sums[0] = default;
        product.Clear();
        for (int first = 0; first < inputs; first += Group)
        {
            for (int bit = 0; bit < Math.Min(Group, inputs - first); bit++)
            {
                for (int without = 0; without < 1 << bit; without++)
                    sums[(1 << bit) + without] = sums[without] ^ vector[first + bit];
            }
            ReadOnlySpan<byte> selected = selections.AsSpan(first / Group * outputs, outputs);
            for (int output = 0; output < selected.Length; output++)
                product[output] ^= sums[selected[output]];
        }
    }
}
