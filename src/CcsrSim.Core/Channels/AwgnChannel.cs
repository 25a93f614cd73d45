using System.Numerics;
using CcsrSim.Randomness;
using CcsrSim.Simd;

namespace CcsrSim.Channels;

/// <summary>H = 1.</summary>
internal sealed class AwgnChannel<V> : Channel<V>
    where V : unmanaged, IVector<V>
{
    public AwgnChannel(ChannelSettings settings, Allocation allocation)
        : base(settings, allocation, paths: 0)
    {
        Response.Re.Fill(1);
        Gains.Floats.Fill(1);
    }

    public override void Draw(RandomKey key, Span<float> memory, bool isFirst) { }

    public override void Evaluate() { }

    public override Complex Tap(int index) => 1;
}
