namespace CcsrSim.Experiments.Syntax;

/// <summary>
/// Steps through the combinations of a curve's sweeps, like an odometer whose wheels are found by reading. So a reader sees
/// single values only, and a sweep that it does not read with the other values makes no copies of a curve.
/// </summary>
internal sealed class Combination
{
    private readonly List<Wheel> wheels = [];

    /// <summary>The sweeps that have been read, the slowest first.</summary>
    public IReadOnlyList<Wheel> Wheels => wheels;

    public Wheel? Find(Node sweep) => wheels.Find(wheel => wheel.Sweep == sweep);

    public Wheel Add(Wheel wheel)
    {
        wheels.Add(wheel);
        return wheel;
    }

    /// <summary>Moves to the next combination, if there is one.</summary>
    public bool Advance()
    {
        while (wheels.Count > 0 && ++wheels[^1].Index >= wheels[^1].Values.Count)
            wheels.RemoveAt(wheels.Count - 1);
        return wheels.Count > 0;
    }

    /// <param name="Path">The setting's way from the curve, such as decoder.iterations.</param>
    internal sealed record Wheel(string Path, Node Sweep, IReadOnlyList<Node> Values)
    {
        public int Index { get; set; }

        public Node Value => Values[Index];
    }
}
