using System.Globalization;
using CcsrSim.Simd;

namespace CcsrSim.Channels;

/// <summary>The taps of a multipath channel: delays in samples, rising from 0, and powers that sum to 1.</summary>
internal sealed record DelayProfile
{
    public const int MaxTaps = 1024;
    private readonly string description;

    /// <summary>Sorts the taps, joins those with the same delay, and normalises.</summary>
    public DelayProfile(IReadOnlyList<(double Delay, double Power)> taps)
    {
        double first = taps.Min(tap => tap.Delay),
            total = taps.Sum(tap => tap.Power);
        var joined = taps.GroupBy(tap => Math.Round(tap.Delay - first, 9), tap => tap.Power).OrderBy(group => group.Key).ToList();
        Delays = [.. joined.Select(group => group.Key)];
        Powers = [.. joined.Select(group => group.Sum() / total)];
        description = string.Join(' ', Delays.Concat(Powers).Select(value => value.ToString("R", CultureInfo.InvariantCulture)));
    }

    /// <summary>The 3GPP profiles with delays in nanoseconds (TS 36.104 and TS 38.101-4).</summary>
    public static IReadOnlyList<string> FixedNames { get; } = ["EPA", "EVA", "ETU", "TDLA30", "TDLB100", "TDLC300"];

    /// <summary>The 3GPP profiles with delays in units of the delay spread (TR 38.901).</summary>
    public static IReadOnlyList<string> TdlNames { get; } = ["TDL-A", "TDL-B", "TDL-C", "TDL-D", "TDL-E"];

    public double[] Delays { get; }

    public double[] Powers { get; }

    /// <summary>The shortest cyclic prefix that covers the channel.</summary>
    public int Length => (int)Math.Min(Math.Ceiling(Delays[^1]), int.MaxValue);

    /// <summary>Taps one sample apart, whose power falls by a factor e every <paramref name="decay"/> samples.</summary>
    public static DelayProfile SampleSpaced(int taps, double decay = double.PositiveInfinity) =>
        new([.. Enumerable.Range(0, taps).Select(tap => ((double)tap, PortableMath.Exp(-tap / decay)))]);

    /// <summary>The taps of a 3GPP profile that fade.</summary>
    public static DelayProfile Standard(string name, double samplesPerUnit) =>
        new([.. Table(name).Where(tap => !tap.IsFixed).Select(tap => (tap.Delay * samplesPerUnit, tap.Power))]);

    /// <summary>
    /// The power of a profile's line-of-sight path, which lies on its first tap, over that of all the rest; or 0.
    /// </summary>
    public static double RicianFactor(string name) =>
        TdlNames.Contains(name) && Table(name) is var taps
            ? taps.Where(tap => tap.IsFixed).Sum(tap => tap.Power) / taps.Where(tap => !tap.IsFixed).Sum(tap => tap.Power)
            : 0;

    public bool Equals(DelayProfile? other) => description == other?.description;

    public override int GetHashCode() => description.GetHashCode();

    public override string ToString() => description;

    private static List<(double Delay, double Power, bool IsFixed)> Table(string name)
    {
        using var table = new StreamReader(
            typeof(DelayProfile).Assembly.GetManifestResourceStream(name.Replace('-', '_').ToLowerInvariant())!
        );
        return
        [
            .. from line in table.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1)
            let cells = line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()
            select (cells[0], PortableMath.FromDecibels(cells[1]), cells is [_, _, 1]),
        ];
    }
}
