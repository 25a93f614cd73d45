using System.Reflection;
using System.Text.Json;
using CcsrSim.Experiments.Syntax;
using CcsrSim.Input;
using CcsrSim.Protocols;

namespace CcsrSim.Experiments.Settings;

/// <summary>
/// The settings in "parameters": the properties that a program's own protocols mark with <see cref="ParameterAttribute"/>.
/// </summary>
internal sealed class ParameterSection
{
    private readonly Dictionary<string, Setting<double?>> settings = [];

    /// <summary>Protocols may share a key, which then takes what any of them does.</summary>
    public ParameterSection(IEnumerable<Protocol> protocols)
    {
        foreach (IGrouping<string, Parameter> uses in protocols.SelectMany(ParametersOf).GroupBy(parameter => parameter.Key))
            settings[uses.Key] = Keys.Number(
                uses.Key, uses.Min(use => use.Range.Min), uses.Max(use => use.Range.Max), uses.First().Range.Help
            );
    }

    public SectionShape Keys { get; } = new();

    /// <summary>A copy of the protocol, with the section's values.</summary>
    public Protocol Apply(Section section, Protocol protocol)
    {
        protocol = protocol.Copy();
        foreach ((string key, PropertyInfo property, ParameterAttribute range) in ParametersOf(protocol))
        {
            bool isWhole = property.PropertyType == typeof(int);
            double value = section.Read(
                settings[key],
                isWhole ? (int)property.GetValue(protocol)! : (double)property.GetValue(protocol)!
            );
            if (value < range.Min || value > range.Max || (isWhole && value != (int)value))
            {
                section.Error(
                    settings[key],
                    $"\"{protocol.Name}\" takes a {(isWhole ? "whole " : "")}number "
                        + $"from {UserText.Number(range.Min)} to {UserText.Number(range.Max)}"
                );
                continue;
            }
            property.SetValue(protocol, isWhole ? (object)(int)value : value);
        }
        return protocol;
    }

    private static IEnumerable<Parameter> ParametersOf(Protocol protocol) =>
        from property in protocol.GetType().GetProperties(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
        let range = property.GetCustomAttribute<ParameterAttribute>()
        where range is not null
        select property.CanWrite && (property.PropertyType == typeof(int) || property.PropertyType == typeof(double))
            ? new Parameter(JsonNamingPolicy.CamelCase.ConvertName(property.Name), property, range)
            : throw new ArgumentException(
                $"Parameter {property.Name} of \"{protocol.Name}\" must be an int or a double, with set or init."
            );

    private sealed record Parameter(string Key, PropertyInfo Property, ParameterAttribute Range);
}
