namespace CcsrSim.Cli.Terminal;

/// <summary>Rough amounts, for people.</summary>
internal static class Amounts
{
    public static string Duration(double seconds) =>
        seconds switch
        {
            < 10 => $"{seconds:0.0} s",
            < 100 => $"{seconds:0} s",
            < 6000 => $"{seconds / 60:0} min",
            < 200_000 => $"{seconds / 3600:0.0} h",
            _ => $"{seconds / 86_400:0} days",
        };

    public static string Count(double count) =>
        count switch
        {
            < 1e6 => $"{count:#,0}",
            < 1e9 => $"{count / 1e6:0.0} M",
            _ => $"{count / 1e9:#,0.00} G",
        };
}
