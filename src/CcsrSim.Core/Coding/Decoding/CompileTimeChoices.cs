namespace CcsrSim.Coding.Decoding;

// Choices as types: the JIT compiles a kernel for each, so that they cost nothing inside it.

internal interface ISchedule
{
    static abstract bool IsLayered { get; }

    /// <summary>Whether some lanes may hold new frames, whose old messages must be masked out.</summary>
    static abstract bool HasNewFrames { get; }
}

internal interface IDegree
{
    static abstract int Value { get; }
}

internal readonly struct Layered : ISchedule
{
    public static bool IsLayered => true;
    public static bool HasNewFrames => true;
}

internal readonly struct LayeredWithNoNewFrames : ISchedule
{
    public static bool IsLayered => true;
    public static bool HasNewFrames => false;
}

internal readonly struct Flooding : ISchedule
{
    public static bool IsLayered => false;
    public static bool HasNewFrames => true;
}

internal readonly struct Degree6 : IDegree { public static int Value => 6; }

internal readonly struct Degree7 : IDegree { public static int Value => 7; }

internal readonly struct Degree8 : IDegree { public static int Value => 8; }
