using System.Runtime.InteropServices;

namespace CcsrSim.Cli.Terminal;

internal readonly record struct ScreenSize(int Width, int Height);

/// <summary>The terminal behind standard error.</summary>
internal static class Screen
{
    private const int StandardError = 2;

    /// <summary>Null unless it can be redrawn now: a job in the background would draw over its shell.</summary>
    public static ScreenSize? Size()
    {
        if (Console.IsErrorRedirected || Environment.GetEnvironmentVariable("TERM") == "dumb")
            return null;
        try
        {
            bool isInFront = OperatingSystem.IsWindows() || ForegroundGroup(StandardError) == OwnGroup();
            return isInFront && (Console.WindowWidth, Console.WindowHeight) is ( >= 20 and int width, >= 4 and int height)
                ? new(width, height)
                : null;
        }
        catch (IOException)
        {
            return null;
        }
    }

    [DllImport("libc", EntryPoint = "tcgetpgrp")]
    private static extern int ForegroundGroup(int file);

    [DllImport("libc", EntryPoint = "getpgrp")]
    private static extern int OwnGroup();
}
