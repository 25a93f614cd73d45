namespace CcsrSim.Coding.Decoding;

// Choices as types: the JIT compiles a kernel for each, so that they cost nothing inside it.

/// <summary>Told apart with typeof, which the JIT folds before it spends any of its inlining budget on the dead branch.</summary>
internal interface ISchedule;

internal interface ILimits;

internal interface IDegree
{
    static abstract int Value { get; }
}

internal readonly struct Layered : ISchedule;

/// <summary>A layered iteration in which no lane has old messages to mask out.</summary>
internal readonly struct LayeredWithNoNewFrames : ISchedule;

internal readonly struct Flooding : ISchedule;

/// <summary>See <see cref="RowRun.HasTwoLimits"/>.</summary>
internal readonly struct TwoLimits : ILimits;

internal readonly struct LimitPerEdge : ILimits;

internal readonly struct Degree7 : IDegree
{
    public static int Value => 7;
}

internal readonly struct Degree8 : IDegree
{
    public static int Value => 8;
}

internal interface IRowLength;

/// <summary>A row whose edges all fit in the registers.</summary>
internal readonly struct ShortRow : IRowLength;

internal readonly struct LongRow : IRowLength;
