namespace CcsrSim.Simd;

/// <summary>
/// The 16 lanes that data is padded to and that random streams are laid out in, whatever the hardware:
/// one 512-bit vector, two of 256 bits or four of 128.
/// </summary>
internal static class Block
{
    public const int Size = 16;

    public static int RoundUp(int count, int multiple = Size) => (count + multiple - 1) / multiple * multiple;
}
