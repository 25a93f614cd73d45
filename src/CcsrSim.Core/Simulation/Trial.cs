using CcsrSim.Ofdm;
using CcsrSim.Protocols;
using CcsrSim.Randomness;
using CcsrSim.Simd;
using CcsrSim.Simulation.Importance;

namespace CcsrSim.Simulation;

/// <summary>One packet on its way through its rounds. Each decoder lane has one, which is reused for trial after trial.</summary>
internal sealed class Trial<V>(int positions, Observations<V> observations, int channelMemory)
    where V : unmanaged, IVector<V>
{
    /// <summary>The bits by position, and a spare word, because they are read 32 at a time from any byte.</summary>
    public readonly ulong[] Packet = new ulong[(positions + 63) / 64 + 1];

    /// <summary>The decisions that a perfect decoder would make.</summary>
    public readonly ulong[] Reference = new ulong[(positions + 63) / 64];
    public readonly Observations<V> Observations = observations;
    public readonly float[] ChannelMemory = new float[channelMemory];
    public TrialScore Score;
    public readonly MixtureState<V> Mixture = new();
    public RandomKey Random;
    public HarqState State;
}
