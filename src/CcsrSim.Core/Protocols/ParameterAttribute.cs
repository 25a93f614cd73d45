namespace CcsrSim.Protocols;

/// <summary>
/// Makes an <c>int</c> or <c>double</c> property of a <see cref="Protocol"/> a setting in <c>parameters</c>, which experiments
/// set, sweep and store. The property needs a <c>set</c> or <c>init</c>, and its initial value is the default.
/// </summary>
/// <param name="help">What it means, for messages.</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class ParameterAttribute(string help) : Attribute
{
    /// <summary>What it means.</summary>
    public string Help => help;

    /// <summary>The least value that an experiment may give it.</summary>
    public double Min { get; set; } = -1e9;

    /// <summary>The greatest value that an experiment may give it.</summary>
    public double Max { get; set; } = 1e9;
}
