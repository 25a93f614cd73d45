using System.Numerics;
using System.Numerics.Tensors;
using CcsrSim.Randomness;
using CcsrSim.Simd;

namespace CcsrSim.Channels;

/// <summary>Each subcarrier fades on its own.</summary>
internal sealed class IndependentChannel<V>(ChannelSettings settings, Allocation allocation, ChannelDetail detail)
    : Channel<V>(settings, allocation, allocation.Used)
    where V : unmanaged, IVector<V>
{
    /// <summary>Where nothing depends on the phase, |H|² is drawn directly from its exponential law.</summary>
    private readonly bool drawsGains = detail == ChannelDetail.Gains && settings is { RicianFactor: 0, Correlation: 0 };

    [MethodImpl(Kernel)]
    public override void DrawPaths(in Moment moment, Span<V> memory)
    {
        if (drawsGains)
            Exponential<V>.Fill(moment.Key.For(Purpose.Channel), Gains.Vectors[..Paths.ReVectors.Length]);
        else
            base.DrawPaths(moment, memory);
    }

    [MethodImpl(Kernel)]
    public override void Evaluate(Complex turn)
    {
        if (drawsGains)
        {
            Allocation.Repeat(Gains.Floats);
            return;
        }
        TensorPrimitives.Multiply(Paths.Re, (float)Settings.Deviation(1), Response.Re);
        TensorPrimitives.Multiply(Paths.Im, (float)Settings.Deviation(1), Response.Im);
        TensorPrimitives.Add(Response.Re[..Allocation.Used], (float)Settings.LineOfSight, Response.Re);
        Allocation.Repeat(Response.Re);
        Allocation.Repeat(Response.Im);
        Response.PowersInto(Gains.Vectors);
    }

    /// <summary>
    /// Importance sampling is refused on the links that need this channel's phase, so only gains are ever forced.
    /// </summary>
    public override void ForceGain(int slot, double gain) => Gains.Floats[slot] = (float)gain;
}
