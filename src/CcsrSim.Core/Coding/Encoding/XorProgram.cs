using System.Runtime.InteropServices;
using Slice = System.Runtime.Intrinsics.Vector256<ulong>;

namespace CcsrSim.Coding.Encoding;

/// <summary>
/// Steps "register = XOR of other registers". A register holds the same bit of 256 frames, so a pass serves them all.
/// </summary>
internal sealed class XorProgram
{
    /// <summary>For each step: the target, the number of sources, the sources.</summary>
    private readonly List<int> code = [];
    private int registersNeeded;

    public XorProgram() { }

    public XorProgram(IEnumerable<(int Target, IEnumerable<int> Sources)> steps)
    {
        foreach ((int target, IEnumerable<int> sources) in steps)
            Add(target, [.. sources]);
    }

    /// <summary>Appends a step. The target is left out of the sources, so that a row of a matrix can be passed whole.</summary>
    [MethodImpl(Kernel)]
    public void Add(int target, ReadOnlySpan<int> sources)
    {
        code.Add(target);
        code.Add(sources.Length - sources.Count(target));
        registersNeeded = Math.Max(registersNeeded, target + 1);
        foreach (int source in sources)
        {
            if (source != target)
                code.Add(source);
            registersNeeded = Math.Max(registersNeeded, source + 1);
        }
    }

    [MethodImpl(Kernel)]
    public unsafe void Run(Span<Slice> registers)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(registers.Length, registersNeeded);
        fixed (Slice* register = registers)
        fixed (int* first = CollectionsMarshal.AsSpan(code))
        {
            for (int* next = first, end = first + code.Count; next < end;)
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
