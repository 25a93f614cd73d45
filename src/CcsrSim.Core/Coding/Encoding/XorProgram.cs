namespace CcsrSim.Coding.Encoding;

/// <summary>Steps "register = XOR of other registers". A register holds the same bit of many frames, so a pass serves them all.</summary>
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
    public unsafe void Run(Span<ulong> registers)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(registers.Length, registersNeeded);
        fixed (ulong* register = registers)
        fixed (int* first = code)
        {
            for (int* next = first, end = first + code.Length; next < end;)
            {
                ulong* target = register + next[0];
                int* source = next + 2;
                next = source + next[1];
                ulong sum = 0;
                for (; source + 1 < next; source += 2)
                    sum ^= register[source[0]] ^ register[source[1]];
                *target = source < next ? sum ^ register[*source] : sum;
            }
        }
    }
}
