using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CcsrSim.Coding.Decoding;

/// <summary>
/// A fixed permutation of elements, as byte shuffles. Each 16 bytes of the result are collected from as few 16-byte windows of
/// the source as hold them: one for a plain copy, and one for each bit of a symbol where the source is a demapper's planes.
/// </summary>
internal sealed unsafe class Reordering
{
    private const int Window = 16;
    private const byte Nothing = 0x80;

    /// <summary>For each 16 bytes of the result: how many windows, then the byte offsets of each and of its shuffle.</summary>
    private readonly uint[] steps;
    private readonly Vector128<byte>[] shuffles;

    /// <param name="sources">For each element of the result, its place in the source.</param>
    public Reordering(int[] sources, int elementBytes)
    {
        Dictionary<Vector128<byte>, int> known = [];
        List<uint> all = [];
        byte[] shuffle = new byte[Window];
        IEnumerable<int> bytes = sources.SelectMany(source => Enumerable.Range(source * elementBytes, elementBytes));
        foreach (int[] wanted in bytes.Chunk(Window))
        {
            int header = all.Count,
                covered = 0;
            all.Add(0);
            foreach (int start in wanted.Order().Where(offset => offset >= covered))
            {
                covered = start + Window;
                for (int i = 0; i < Window; i++)
                    shuffle[i] = i < wanted.Length && wanted[i] - start is >= 0 and < Window and int at ? (byte)at : Nothing;
                known.TryAdd(Vector128.Create(shuffle), known.Count);
                all.AddRange((uint)start, (uint)(known[Vector128.Create(shuffle)] * Window));
                all[header]++;
            }
        }
        steps = [.. all];
        shuffles = [.. known.OrderBy(pair => pair.Value).Select(pair => pair.Key)];
    }

    /// <summary>Reads and writes up to 15 bytes beyond the elements.</summary>
    [MethodImpl(Kernel)]
    public void Apply(byte* source, byte* target)
    {
        fixed (uint* first = steps)
        fixed (Vector128<byte>* table = shuffles)
        {
            for (uint* step = first, end = first + steps.Length; step < end; target += Window)
            {
                Vector128<byte> result = default;
                uint* last = step + 2 * *step;
                for (step++; step < last; step += 2)
                {
                    Vector128<byte> window = Vector128.Load(source + step[0]),
                        shuffle = Vector128.Load((byte*)table + step[1]);
                    result |= Ssse3.IsSupported ? Ssse3.Shuffle(window, shuffle) : Vector128.Shuffle(window, shuffle);
                }
                result.Store(target);
            }
        }
    }
}
