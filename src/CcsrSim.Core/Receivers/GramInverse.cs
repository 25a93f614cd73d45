using CcsrSim.Simd;

namespace CcsrSim.Receivers;

/// <summary>
/// Inverts M = HᴴH + ρ I for a vector of resources at a time, as M⁻¹ = Wᴴ D⁻¹ W with W unit lower triangular. A Gram matrix of N
/// layers is N² planes: (i, j) holds the real part of that entry for j ≤ i, and (j, i) its imaginary part.
/// </summary>
internal sealed unsafe class GramInverse<V>(int layers, int vectors)
    where V : unmanaged, IVector<V>
{
    /// <summary>
    /// The least ρ: relative to the trace, what float32 resolves, so that a singular channel stays finite; and for no channel.
    /// </summary>
    private const float Resolution = 1e-7f,
        Least = 1e-18f;

    private readonly VectorBuffer<V> factors = VectorBuffer<V>.OfVectors(4 * layers * layers),
        inversePivots = VectorBuffer<V>.OfVectors(layers);

    /// <summary>L D, of M = L D Lᴴ.</summary>
    private ComplexVector<V>* Scaled => (ComplexVector<V>*)factors.Pointer;

    /// <summary>W = L⁻¹.</summary>
    private ComplexVector<V>* Inverse => Scaled + layers * layers;

    /// <summary>Factors one vector of the planes, and returns the ρ that was used.</summary>
    [MethodImpl(Kernel)]
    public V Factor(V* gram, V loading)
    {
        nint n = layers,
            plane = vectors;
        ComplexVector<V>* scaled = Scaled,
            inverse = Inverse;
        V* pivots = inversePivots.Pointer;
        V trace = default;
        for (nint i = 0; i < n; i++)
            trace += gram[i * (n + 1) * plane];
        loading = V.Max(loading, V.Fma(trace, Resolution, Least));

        for (nint i = 0; i < n; i++)
        {
            V pivot = gram[i * (n + 1) * plane] + loading;
            for (nint j = 0; j < i; j++)
            {
                ComplexVector<V> entry = new(gram[(i * n + j) * plane], gram[(j * n + i) * plane]);
                for (nint k = 0; k < j; k++)
                    entry -= scaled[j * n + k].Dot(scaled[i * n + k]) * pivots[k];
                scaled[i * n + j] = entry;
                ComplexVector<V> lower = entry * pivots[j];
                pivot -= entry.Re * lower.Re + entry.Im * lower.Im;
                inverse[i * n + j] = default(ComplexVector<V>) - lower;
                for (nint k = 0; k < j; k++)
                    inverse[i * n + k] -= lower * inverse[j * n + k];
            }
            // No true pivot is less than the loading.
            pivots[i] = 1f / V.Max(pivot, loading);
        }
        return loading;
    }

    /// <summary>1 / [M⁻¹]ᵢᵢ.</summary>
    [MethodImpl(Inline)]
    public V Gain(nint layer)
    {
        V diagonal = inversePivots.Pointer[layer];
        for (nint k = layer + 1; k < layers; k++)
            diagonal = V.Fma(Inverse[k * layers + layer].Power, inversePivots.Pointer[k], diagonal);
        return 1f / diagonal;
    }

    /// <summary>z ← M⁻¹ z.</summary>
    [MethodImpl(Kernel)]
    public void Solve(ComplexVector<V>* z)
    {
        nint n = layers;
        ComplexVector<V>* inverse = Inverse;
        for (nint i = n - 1; i >= 0; i--)
        {
            ComplexVector<V> sum = z[i];
            for (nint k = 0; k < i; k++)
                sum += inverse[i * n + k] * z[k];
            z[i] = sum * inversePivots.Pointer[i];
        }
        for (nint i = 0; i < n - 1; i++)
        {
            ComplexVector<V> sum = z[i];
            for (nint k = i + 1; k < n; k++)
                sum += inverse[k * n + i].Dot(z[k]);
            z[i] = sum;
        }
    }
}
