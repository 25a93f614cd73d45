using CcsrSim.Coding;
using CcsrSim.Coding.Decoding;

namespace CcsrSim.Benchmarks.Kernels;

/// <summary>Decodes frames that lie one after another: n LLRs in, and k bytes of 0 or 1 out, for each.</summary>
public delegate void DecodeFrames(ReadOnlySpan<float> llrs, Span<byte> information);

/// <summary>
/// A decoder to benchmark. Every class in this project that implements it joins the benchmarks, and the tests that compare it
/// with the scalar reference bit for bit.
/// </summary>
public interface IDecoderKernel
{
    string Name { get; }

    /// <summary>A decoder, or null if the kernel does not handle this code, these settings or this machine.</summary>
    /// <param name="settings">Their precision is never automatic.</param>
    DecodeFrames? Create(LdpcCode code, DecoderSettings settings);

    static IReadOnlyList<IDecoderKernel> All { get; } =
    [
        .. from type in typeof(IDecoderKernel).Assembly.GetTypes()
        where !type.IsAbstract && type.IsAssignableTo(typeof(IDecoderKernel))
        let kernel = (IDecoderKernel)Activator.CreateInstance(type)!
        orderby kernel.Name
        select kernel,
    ];
}
