using CcsrSim.Protocols;

namespace CcsrSim.Tests.Protocols;

public class HarqMachineTests
{
    /// <summary>
    /// Outcomes are + or - for each attempt. Steps are Transmit, Resend, Decode, then ! to deliver or ↺ to restart.
    /// </summary>
    [Theory]
    [InlineData("cc", 3, 0, false, "+", "T0 D0 !")]
    [InlineData("cc", 3, 0, false, "--+", "T0 D0 T1 D1 T2 D2 !")]
    [InlineData("cc", 2, 0, false, "--", "T0 D0 T1 D1 ↺")]
    [InlineData("ccsr", 2, 0.3, false, "+", "T0 R0 D0 !")]
    [InlineData("ccsr", 2, 0.3, false, "--", "T0 R0 D0 T1 R1 D1 ↺")]
    [InlineData("ccsr", 2, 0, false, "-+", "T0 D0 T1 D1 !")]
    [InlineData("ccsr-accumulated", 1, 1, false, "-", "T0 R0 D0 ↺")]
    [InlineData("ir-sr", 2, 1, false, "-+", "T0 R0 D0 T1 R1 D1 !")]
    [InlineData("cc", 3, 0, true, "+++", "T0 D0 T1 D1 T2 D2 !")]
    [InlineData("cc", 2, 0, true, "+-", "T0 D0 T1 D1 ↺")]
    public void FollowsScriptedOutcomes(
        string protocol,
        int rounds,
        double threshold,
        bool forced,
        string outcomes,
        string expected
    )
    {
        var machine = new HarqMachine(Named(protocol), rounds, threshold, forced);
        var script = new Queue<char>(outcomes);
        List<string> steps = [];
        HarqState state = HarqMachine.Start;
        for (; state.Step == HarqStep.Transmit; state = machine.AfterDecoding(state, script.Dequeue() == '+'))
            steps.Add($"T{state.Round} {(machine.Rounds[state.Round].Resends ? $"R{state.Round} " : "")}D{state.Round}");
        Assert.Equal(expected, $"{string.Join(' ', steps)} {(state.Step == HarqStep.Deliver ? '!' : '↺')}");
        Assert.Empty(script);
    }

    [Fact]
    public void IncrementalRedundancySendsEachParityBitOnce() =>
        Assert.Equal(
            [(0, 0.25), (0.25, 0.5), (0.5, 0.75), (0.75, 1)],
            new HarqMachine(Named("ir"), 4, 0, false).Rounds.Select(plan => (plan.ParityFrom, plan.ParityTo))
        );

    [Fact]
    public void AProtocolThatNeverSendsTheInformationIsRefused() =>
        Assert.Throws<InvalidOperationException>(() => new HarqMachine(new Headless(), 2, 0, false));

    /// <summary>Cycles end in round 1 (half of them), in round 2 (a quarter), or not at all.</summary>
    [Fact]
    public void ArqGivesTheLossAndDelayOfItsRestarts()
    {
        var limited = new ArqLayer([0.5, 0.25], maxRestarts: 1);
        Assert.Equal(1.0 / 16, ArqLayer.Loss(0.25, 1), 1e-15);
        Assert.Equal([8, 4, 2, 1], limited.Delays().Select(delay => Math.Round(15 * delay.Probability, 9)));
        Assert.Equal(26.0 / 15, limited.MeanDelay.Value, 1e-12);
        Assert.Equal(2, new ArqLayer([0.5, 0.25], maxRestarts: null).MeanDelay.Value, 1e-12);
        Assert.Null(new ArqLayer([1, 1], maxRestarts: 3).MeanDelay);
    }

    [Fact]
    public void TheSampleDecodesAndPlugsInAProtocol()
    {
        Assert.Equal(0, Sample.Program.DecodeDamagedFrame());
        var points = Sample.Program.CompareProtocols();
        // Nearly every trial needs both rounds at this SNR, so resending in the second alone halves the share.
        Assert.Equal(points[2].Metrics["resent_fraction"].Value / 2, points[1].Metrics["resent_fraction"].Value, 0.01);
        Assert.InRange(
            points[1].Metrics["residual_fer"].Value,
            points[2].Metrics["residual_fer"].High,
            points[0].Metrics["residual_fer"].Low
        );
    }

    private static Protocol Named(string name) => Protocol.BuiltIn.Single(protocol => protocol.Name == name);

    private sealed class Headless : Protocol
    {
        public override string Name => "headless";

        public override RoundPlan Plan(int round, int rounds, double threshold) => new() { ParityFrom = 0.5 };
    }
}
