#:project ../../src/CcsrSim.Cli
#:property PublishAot=false
#:property Optimize=true

using CcsrSim.Protocols;

return CcsrSim.Cli.Tool.Run(args, new WeakestSymbols());

/// <summary>Chase combining in which each round resends a fixed number of symbols: those that are weakest so far.</summary>
internal sealed class WeakestSymbols : Protocol
{
    public override string Name => "weakest";

    [Parameter("The symbols that each round resends.", Min = 0, Max = 100_000)]
    public int Count { get; init; } = 64;

    public override RoundPlan Plan(int round, int rounds, double threshold) =>
        new() { Resend = symbols => symbols.ResendLowest(symbols.AccumulatedGains, Count) };
}
