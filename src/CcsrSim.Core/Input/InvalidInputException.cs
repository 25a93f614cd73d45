namespace CcsrSim.Input;

/// <summary>
/// A file or setting that cannot be used. The message has a line for each problem, with its place, cause and remedy.
/// </summary>
public sealed class InvalidInputException : Exception
{
    internal InvalidInputException(string place, string cause)
        : this([$"{place}: {cause}"]) { }

    internal InvalidInputException(IReadOnlyList<string> problems)
        : base(string.Join('\n', problems)) => Problems = problems;

    /// <summary>Every problem that was found, in the order of the input.</summary>
    public IReadOnlyList<string> Problems { get; }
}
