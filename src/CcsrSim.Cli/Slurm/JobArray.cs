namespace CcsrSim.Cli.Slurm;

/// <summary>A run of shards that is submitted as one array, whose task 0 is shard <paramref name="First"/>.</summary>
/// <param name="Throttle">The most tasks that may run at once; null for all.</param>
/// <param name="After">The place of the array that must end before this one starts; null for none.</param>
internal sealed record JobArray(int First, int Count, int? Throttle, int? After)
{
    /// <summary>The value of sbatch's --array.</summary>
    public string Range => $"0-{Count - 1}{(Throttle is null ? "" : $"%{Throttle}")}";

    /// <summary>
    /// The fewest arrays that fit, of nearly one size. Slurm throttles each array by itself, so they share the throttle out; if
    /// it is less than one for each, they take turns.
    /// </summary>
    public static List<JobArray> Plan(int shards, int maxSize, int? throttle)
    {
        int arrays = (shards - 1) / maxSize + 1,
            atOnce = Math.Min(arrays, throttle ?? arrays);
        static int Cut(int total, int part, int parts) => (int)((long)total * part / parts);
        static int Share(int total, int part, int parts) => Cut(total, part + 1, parts) - Cut(total, part, parts);
        return
        [
            .. Enumerable
                .Range(0, arrays)
                .Select(i => new JobArray(
                    Cut(shards, i, arrays),
                    Share(shards, i, arrays),
                    throttle is int most ? Share(most, i % atOnce, atOnce) : null,
                    i < atOnce ? null : i - atOnce
                )),
        ];
    }
}
