using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CcsrSim.Simd;

/// <summary>A vector width in bits. It changes the speed, never a result.</summary>
internal enum VectorWidth
{
    Bits128 = 128,
    Bits256 = 256,
    Bits512 = 512,
}

/// <summary>Code that is generic over the vector, ready to be run at a width chosen at run time.</summary>
internal interface IVectorCode<out TResult>
{
    TResult Run<TVector>()
        where TVector : unmanaged, IVector<TVector>;
}

internal static class VectorWidths
{
    /// <summary>The widest vector that the runtime accelerates on this machine.</summary>
    public static VectorWidth Best =>
        Vector512.IsHardwareAccelerated && Avx512BW.IsSupported ? VectorWidth.Bits512
        : Avx2.IsSupported ? VectorWidth.Bits256
        : VectorWidth.Bits128;

    public static IEnumerable<VectorWidth> Available => Enum.GetValues<VectorWidth>().Where(width => width <= Best);

    public static TResult Run<TResult>(this VectorWidth width, IVectorCode<TResult> code) =>
        width switch
        {
            VectorWidth.Bits512 => code.Run<Simd512>(),
            VectorWidth.Bits256 => code.Run<Simd256>(),
            _ => code.Run<Simd128>(),
        };
}
