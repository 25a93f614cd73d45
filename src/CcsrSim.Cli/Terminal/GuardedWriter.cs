using System.Text;

namespace CcsrSim.Cli.Terminal;

/// <summary>Falls silent when its writer fails, so that a closed terminal does not keep a run from saving its results.</summary>
internal sealed class GuardedWriter(TextWriter inner) : TextWriter
{
    /// <summary>Null while all has been written.</summary>
    public Exception? Failure { get; private set; }

    public bool IsMuted { get; set; }

    public override Encoding Encoding => inner.Encoding;

    public override void Write(char value) => Write(value.ToString());

    public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        try
        {
            if (Failure is null && !IsMuted)
                inner.Write(value);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Failure = error;
        }
    }
}
