using CcsrSim.Input;

namespace CcsrSim.Experiments.Syntax;

/// <summary>
/// Collects the errors and warnings of an experiment, so that the user sees them all at once, and each only once.
/// </summary>
internal sealed class Problems
{
    private const int MaxShown = 50;
    private readonly List<string> errors = [],
        warnings = [];

    public IReadOnlyList<string> Warnings => warnings;

    public bool HasErrors => errors.Count > 0;

    public void Error(string message) => AddTo(errors, message);

    public void Error(Node node, string cause) => Error($"{node.Place}: {cause}");

    /// <summary>For a cause that is costly to work out, which is skipped once enough errors have been collected.</summary>
    public void Error(Node node, Func<string> cause) => Error(node, errors.Count < MaxShown ? cause() : "");

    public void Warn(Node node, string cause) => AddTo(warnings, $"{node.Place}: {cause}");

    /// <summary>Reports a value as wrong, and marks it so.</summary>
    public void Reject(Node node, string cause)
    {
        Error(node, cause);
        node.Kind = NodeKind.Invalid;
    }

    /// <summary>Reads another file that the experiment names; if it is broken, that is reported and the result is null.</summary>
    public T? TryRead<T>(Node reference, Func<T> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (InvalidInputException error)
        {
            Error(reference, error.Message);
            return null;
        }
    }

    public void ThrowIfAny()
    {
        if (HasErrors)
            throw new InvalidInputException(errors);
    }

    private static void AddTo(List<string> messages, string message)
    {
        if (messages.Count <= MaxShown && !messages.Contains(message))
            messages.Add(messages.Count < MaxShown ? message : "more problems follow; mend these first");
    }
}
