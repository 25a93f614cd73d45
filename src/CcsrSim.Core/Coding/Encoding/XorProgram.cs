using Slice = System.Runtime.Intrinsics.Vector256<ulong>;

namespace CcsrSim.Coding.Encoding;

/// <summary>
/// Steps "register = XOR of other registers". A register holds the same bit of 256 frames, so a pass serves them all.
/// </summary>
internal sealed class XorProgram
{
    /// <summary>For each step: the target, the number of sources, the sources.</summary>
    private readonly int[] code;
    private readonly int registersNeeded;

    public XorProgram(IEnumerable<(int Target, IEnumerable<int> Sources)> steps)
    {
        List<int> words = [];
        foreach ((int target, IEnumerable<int> sources) in steps)
        {
            int[] operands = [.. sources];
            words.AddRange([target, operands.Length, .. operands]);
            registersNeeded = Math.Max(registersNeeded, operands.Append(target).Max() + 1);
        }
        code = [.. words];
    }

    [MethodImpl(Kernel)]
    public unsafe void Run(Span<Slice> registers)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(registers.Length, registersNeeded);
        fixed (Slice* register = registers)
        fixed (int* first = code)
        {
            for (int* next = first, end = first + code.Length; next < end;)
            {
                Slice* target = register + next[0];
                int* source = next + 2;
                next = source + next[1];
                Slice sum = default;
                for (; source + 1 < next; source += 2)
                    sum ^= register[source[0]] ^ register[source[1]];
                *target = source < next ? sum ^ register[*source] : sum;
            }
        }
    }
}
