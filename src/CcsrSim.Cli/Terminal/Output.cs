using CcsrSim.Input;

namespace CcsrSim.Cli.Terminal;

/// <summary>Results go to standard output; progress and messages go to standard error.</summary>
/// <param name="isTerminal">Whether a person watches standard error, so that the progress line can be redrawn in place.</param>
internal sealed class Output(TextWriter results, TextWriter messages, bool isTerminal)
{
    private readonly GuardedWriter results = new(results),
        messages = new(messages);
    private int progressLength;

    public TextWriter Results => results;

    /// <summary>Why standard output could not be written, if so.</summary>
    public Exception? ResultsFailure => results.Failure;

    public bool IsTerminal => isTerminal;

    /// <summary>Silences progress and notes, but not warnings or errors.</summary>
    public bool IsQuiet { get; set; }

    public void Error(string message) => WriteLine($"error: {message}");

    public void Warning(string message) => WriteLine($"warning: {message}");

    public void Note(string message)
    {
        if (!IsQuiet)
            WriteLine(message);
    }

    public void Progress(string line)
    {
        if (!isTerminal)
        {
            Note(line);
        }
        else if (!IsQuiet)
        {
            messages.Write($"\r{line.PadRight(progressLength)}");
            progressLength = line.Length;
        }
    }

    public void ClearProgress()
    {
        if (progressLength > 0)
            messages.Write($"\r{new string(' ', progressLength)}\r");
        progressLength = 0;
    }

    private void WriteLine(string message)
    {
        ClearProgress();
        messages.WriteLine(UserText.Printable(message));
    }
}
