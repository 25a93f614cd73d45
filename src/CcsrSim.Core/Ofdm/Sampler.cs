using CcsrSim.Channels;
using CcsrSim.Modulation;
using CcsrSim.Randomness;
using CcsrSim.Simd;

namespace CcsrSim.Ofdm;

/// <summary>
/// Simulates every received sample y: it puts the symbols on their slots and antennas, and a domain carries them over.
/// </summary>
internal abstract class Sampler<V>(Fading<V> fading)
    where V : unmanaged, IVector<V>
{
    /// <summary>
    /// A plane for each receive antenna; with Alamouti, for the first OFDM symbol of the two and then for the second.
    /// </summary>
    public readonly ComplexPlanes<V> Received = new(
        fading.Settings.Antennas.Periods * fading.Settings.Antennas.Receive,
        fading.Allocation.Symbols
    );

    /// <summary>Likewise for each transmit antenna.</summary>
    protected readonly ComplexPlanes<V> Sent = new(
        fading.Settings.Antennas.Periods * fading.Settings.Antennas.Transmit,
        fading.Allocation.Symbols
    );
    protected readonly Fading<V> Fading = fading;
    protected readonly AntennaSettings Antennas = fading.Settings.Antennas;

    /// <summary>Sends over the latest draw of the fading.</summary>
    /// <param name="deviation">Of the noise on one axis of a subcarrier.</param>
    [MethodImpl(Kernel)]
    public void Pass(in Transmission<V> transmission, in Symbols<V> symbols, float deviation)
    {
        int vectors = (int)Sent.Vectors,
            axis = Antennas.Transmit * vectors;
        for (int antenna = 0; antenna < Antennas.Transmit; antenna++)
        {
            ref readonly ComplexBuffer<V> slots = ref Sent.Planes[antenna];
            transmission.Selection.ToSlots(symbols.Levels.Slice(antenna * vectors, vectors), slots.ReVectors);
            if (symbols.Levels.Length > axis)
                transmission.Selection.ToSlots(symbols.Levels.Slice(axis + antenna * vectors, vectors), slots.ImVectors);
        }
        if (Antennas.Scheme == AntennaScheme.Alamouti)
            AddSecondPeriod();
        Carry(deviation, transmission.Moment.Key);
    }

    /// <summary>From <see cref="Sent"/> to <see cref="Received"/>.</summary>
    protected abstract void Carry(float deviation, RandomKey key);

    /// <summary>(x0, x1) is followed by (-x1*, x0*).</summary>
    [MethodImpl(Kernel)]
    private void AddSecondPeriod()
    {
        for (nint i = 0; i < Sent.Vectors; i++)
        {
            Sent[2, i] = Sent[1, i].Conjugate * (V)(-1f);
            Sent[3, i] = Sent[0, i].Conjugate;
        }
    }
}
