using CcsrSim.Coding;
using CcsrSim.Coding.Decoding;
using CcsrSim.Simd;

namespace CcsrSim.Benchmarks.Kernels;

/// <summary>The simulator's own decoder at one vector width.</summary>
internal abstract class VectorKernel(VectorWidth width) : IDecoderKernel
{
    public string Name => $"{(int)width}-bit";

    public DecodeFrames? Create(LdpcCode code, DecoderSettings settings)
    {
        if (width > VectorWidths.Best)
            return null;
        var decoder = new LdpcDecoder(code, settings, width);
        return (llrs, information) => decoder.Decode(llrs, information);
    }
}

internal sealed class Vector512Kernel() : VectorKernel(VectorWidth.Bits512);

internal sealed class Vector256Kernel() : VectorKernel(VectorWidth.Bits256);

internal sealed class Vector128Kernel() : VectorKernel(VectorWidth.Bits128);
