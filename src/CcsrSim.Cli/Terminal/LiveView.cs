using System.Collections.Concurrent;
using System.Text;
using Spectre.Console;

namespace CcsrSim.Cli.Terminal;

internal enum Emphasis
{
    None,
    Faint,
    Strong,
}

internal readonly record struct LiveLine(string Text, Emphasis Emphasis = Emphasis.None);

/// <summary>
/// Lines at the foot of a terminal that are redrawn in place, and erased at the end. A thread of its own draws them, so that a
/// terminal that is slow or paused does not hold up the checkpoint. Only this class loads Spectre.Console.
/// </summary>
internal sealed class LiveView : IDisposable
{
    private readonly BlockingCollection<(IReadOnlyList<LiveLine> Lines, ScreenSize Size)> frames = new(boundedCapacity: 1);
    private readonly Surface surface;
    private readonly Task drawing;

    public LiveView(TextWriter writer, ScreenSize size)
    {
        surface = new(new(writer)) { Size = size };
        drawing = Task.Factory.StartNew(Draw, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>Replaces the lines, unless the last ones are still being drawn.</summary>
    public void Show(IReadOnlyList<LiveLine> lines, ScreenSize size) => frames.TryAdd((lines, size));

    /// <summary>Leaves the lines on the screen, for when others have written below them.</summary>
    public void Abandon() => surface.Guarded.IsMuted = true;

    public void Dispose()
    {
        frames.CompleteAdding();
        // WaitAny does not throw: a fault in the display is no fault of the run.
        Task.WaitAny(drawing);
        frames.Dispose();
    }

    private static Text Styled(LiveLine line, int width) =>
        new(
            line.Text.Length > width ? line.Text[..width] : line.Text,
            new Style(
                decoration: line.Emphasis switch
                {
                    Emphasis.Faint => Decoration.Dim,
                    Emphasis.Strong => Decoration.Bold,
                    _ => Decoration.None,
                }
            )
        );

    private void Draw()
    {
        IAnsiConsole console = AnsiConsole.Create(
            new()
            {
                Out = surface,
                Ansi = OperatingSystem.IsWindows() ? AnsiSupport.Detect : AnsiSupport.Yes,
                Interactive = InteractionSupport.Yes,
                Enrichment = new() { UseDefaultEnrichers = false },
            }
        );
        console
            .Live(Text.Empty)
            .AutoClear(true)
            .Overflow(VerticalOverflow.Crop)
            .Start(view =>
            {
                // A kill or Ctrl-Z would leave the cursor hidden.
                console.Cursor.Show();
                foreach ((IReadOnlyList<LiveLine> lines, ScreenSize size) in frames.GetConsumingEnumerable())
                {
                    surface.Size = size;
                    view.UpdateTarget(new Rows(lines.Select(line => Styled(line, size.Width - 1))));
                    view.Refresh();
                }
            });
    }

    private sealed class Surface(GuardedWriter writer) : IAnsiConsoleOutput
    {
        public ScreenSize Size { get; set; }

        public GuardedWriter Guarded => writer;

        public TextWriter Writer => writer;

        public bool IsTerminal => true;

        public int Width => Size.Width;

        public int Height => Size.Height;

        public void SetEncoding(Encoding encoding) { }
    }
}
