using CcsrSim.Coding;
using CcsrSim.Coding.Encoding;
using CcsrSim.Randomness;
using CcsrSim.Simd;

namespace CcsrSim.Simulation;

/// <summary>Random payloads with their CRC and parity, made for 64 consecutive trials at a time.</summary>
internal sealed class PacketSource<V> where V : unmanaged, IVector<V>
{
    private readonly SlicedEncoder? encoder;
    private readonly XorProgram? crc;
    private readonly VectorBuffer<V> randomWords;
    private readonly ulong[] registers;
    private readonly int[] randomRegisters;
    private readonly (int Register, int Slice)[] places;
    private readonly BitTransposer<V> packets;
    private RandomKey? current;

    public PacketSource(LinkSettings link, PacketLayout layout)
    {
        encoder = link.Code?.Encoder;
        crc = link.CrcBits > 0 ? new(new Crc(link.CrcBits, link.PayloadBits).Equations(layout.InformationColumns)) : null;
        int firstFiller = encoder?.Registers ?? link.InformationBits;
        registers = new ulong[firstFiller + layout.FillerPositions.Length];
        randomRegisters = [.. layout.InformationColumns[..link.PayloadBits], .. Enumerable.Range(firstFiller, layout.FillerPositions.Length)];
        randomWords = new(2 * randomRegisters.Length);
        packets = new(layout.ColumnAt.Length);
        places = [
            .. layout.ColumnAt.Index().Where(at => at.Item != PacketLayout.Padding).Select(at => (at.Item, packets.IndexOf(at.Index))),
            .. layout.FillerPositions.Select((position, filler) => (firstFiller + filler, packets.IndexOf(position)))];
    }

    /// <summary>The bits of a trial's packet, packed by position.</summary>
    [MethodImpl(Kernel)]
    public ReadOnlySpan<ulong> Packet(RandomKey random, long trial)
    {
        (long block, long frame) = Math.DivRem(trial, BitTransposer<V>.Frames);
        RandomKey key = random.For(Purpose.Data).Then(block);
        if (key != current)
            Generate(key);
        return packets.Frame((int)frame);
    }

    [MethodImpl(Kernel)]
    private void Generate(RandomKey key)
    {
        current = key;
        Xoshiro<V>.Fill(key, randomWords.Vectors);
        Span<ulong> random = randomWords.Words, register = registers, slices = packets.Words;
        for (int i = 0; i < randomRegisters.Length; i++)
            register[randomRegisters[i]] = random[i];
        crc?.Run(register);
        encoder?.Encode(register);
        slices.Clear();
        foreach ((int from, int to) in places)
            slices[to] = register[from];
        packets.Transpose();
    }
}
