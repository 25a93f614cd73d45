namespace CcsrSim.Simd;

/// <summary>Short names for the JIT hints that kernels carry.</summary>
internal static class Compile
{
    /// <summary>A building block, dissolved into its caller.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>A hot loop: optimised at its first call, with its own registers and its own inlining budget.</summary>
    public const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
}
