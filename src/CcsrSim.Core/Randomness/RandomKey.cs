namespace CcsrSim.Randomness;

/// <summary>What a random stream is for. Each purpose has its own stream, so using one never shifts another.</summary>
internal enum Purpose
{
    Data,
    Trials,
    Channel,
    Noise,
    Estimation,
    Interference,
    Bias,
    Search,
    Feedback,
}

/// <summary>
/// The name of a random stream, built up from (seed, SNR, trial, transmission, purpose). Streams are addressed rather than
/// advanced, so any thread or machine can run any trial.
/// </summary>
internal readonly record struct RandomKey(ulong Value)
{
    /// <summary>The key one level down: SplitMix64's output number <paramref name="index"/>.</summary>
    [MethodImpl(Inline)]
    public RandomKey Then(long index)
    {
        ulong z = Value + ((ulong)index + 1) * 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return new(z ^ (z >> 31));
    }

    [MethodImpl(Inline)]
    public RandomKey For(Purpose purpose) => Then(-2 - (long)purpose);

    /// <summary>The key as a number between 0 and 1, both excluded.</summary>
    public double Uniform => ((Value >> 12) + 0.5) / (1L << 52);

    /// <summary>The key as a whole number from 0 to <paramref name="count"/> - 1.</summary>
    public int Below(int count) => (int)Math.BigMul(Value, (ulong)count, out _);
}
