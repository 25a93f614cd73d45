using System.Numerics;
using CcsrSim.Experiments;
using CcsrSim.Receivers;
using CcsrSim.Simd;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace CcsrSim.Tests.Link;

public class AntennaTests
{
    private static readonly string[] Model = File.ReadAllLines(Files.Data("beyond.jsonl")),
        Sionna = File.ReadAllLines(Files.Data("sionna-antennas.jsonl"));

    public static TheoryData<int> ModelLines => [.. Enumerable.Range(0, Model.Length)];

    /// <summary>The rarer errors take minutes, and run with CCSRSIM_ALL_REFERENCES set.</summary>
    public static TheoryData<int> SionnaLines => [.. Enumerable.Range(0, Deep ? Sionna.Length : 3)];

    private static bool Deep => Environment.GetEnvironmentVariable("CCSRSIM_ALL_REFERENCES") is not null;

    [Theory, MemberData(nameof(ModelLines))]
    public void MeetsTheIndependentModel(int line)
    {
        MeetsLine(Model[line], Deep ? 100_000 : 8000);
        // The time domain needs a power of two.
        if (!Model[line].Contains("\"subcarriers\": 24"))
            MeetsLine(Model[line], Deep ? 30_000 : 2000, "ofdm.domain=time");
    }

    [Theory, MemberData(nameof(SionnaLines))]
    public void MeetsSionna(int line) => MeetsLine(Sionna[line], Deep ? 250_000 : 3000);

    /// <summary>
    /// Each scheme is maximum-ratio combining of some number of branches, with some share of the power in each.
    /// </summary>
    [Theory]
    [InlineData("'receive': 2", 1, 2, 1), InlineData("'receive': 3", 2, 6, 1), InlineData("'receive': 16", 1, 16, 1)]
    [InlineData("'transmit': 2, 'scheme': 'alamouti'", 1, 2, 0.5)]
    [InlineData("'transmit': 2, 'receive': 2, 'scheme': 'alamouti'", 2, 8, 0.5)]
    [InlineData("'transmit': 2, 'receive': 2, 'detector': 'zf'", 1, 1, 1)]
    [InlineData("'transmit': 3, 'receive': 5, 'detector': 'zf'", 1, 3, 1)]
    [InlineData("'transmit': 4, 'receive': 4, 'detector': 'zf'", 2, 5, 1)]
    public void TheBitErrorRateIsTheClosedForms(string antennas, int rounds, int branches, double share)
    {
        double ebN0Db = 8 - 10 * Math.Log10(branches * share) - (branches > 2 ? 3 : 0);
        foreach (
            string domain in new[]
            {
                "'channel': { 'model': 'independent' }, 'ofdm': { 'subcarriers': 50 }",
                "'ofdm': { 'subcarriers': 64 }",
                "'ofdm': { 'subcarriers': 64, 'domain': 'time' }",
            }
        )
        {
            foreach (string modulation in new[] { "BPSK", "4-QAM" })
            {
                var point = Point(
                    $"'antennas': {{ {antennas} }}, {domain}, 'modulation': '{modulation}', "
                        + $"'ebN0Db': {ebN0Db:R}, 'rounds': {rounds}, 'forceAllRounds': true",
                    3000
                );
                Agrees(RayleighBer(Linear(ebN0Db) * share, branches), point.Metrics["residual_ber"]);
            }
        }
    }

    /// <summary>The two branches have the eigenvalues 1 ± 0.9, and the error rate follows by partial fractions.</summary>
    [Fact]
    public void CorrelatedAntennasAreUnequalBranches() =>
        Agrees(
            (1.9 * RayleighBer(19) - 0.1 * RayleighBer(1)) / 1.8,
            Point("'antennas': { 'receive': 2, 'correlation': 'high' }, 'ebN0Db': 10", 10_000).Metrics["ber"]
        );

    /// <summary>With one layer, g is a mean of unit exponentials.</summary>
    [Theory]
    [InlineData("'receive': 4", 4), InlineData("'transmit': 2, 'receive': 3, 'scheme': 'alamouti'", 6)]
    public void TheShareThatIsResentFollowsTheGainsLaw(string antennas, int branches)
    {
        foreach (string domain in new[] { "frequency", "time" })
        {
            var point = Point(
                $"'antennas': {{ {antennas} }}, 'ofdm': {{ 'domain': '{domain}', 'subcarriers': 64 }}, "
                    + "'ebN0Db': 5, 'protocol': 'ccsr', 'threshold': 0.7",
                3000
            );
            Agrees(SpecialFunctions.GammaLowerRegularized(branches, 0.7 * branches), point.Metrics["resent_fraction"]);
        }
    }

    [Fact]
    public void TheLibraryFindsTheGainOfASecondAntenna()
    {
        var targets = Simulator.FindTargets(
            Parse("'ebN0Db': [0, 30], 'antennas': { 'receive': [1, 2] }, 'target': { 'metric': 'ber', 'value': 0.01 }")
        );
        static double SnrDb(int branches) =>
            FindRoots.OfFunction(decibels => RayleighBer(Linear(decibels), branches) - 0.01, 0, 30);
        Agrees(SnrDb(1), targets[0].EbN0Db.Value);
        Agrees(SnrDb(1) - SnrDb(2), targets[1].GainDb.Value);
    }

    [Fact]
    public void LayersMultiplyTheSpectralEfficiencyAndTheSymbolEnergy()
    {
        var layered = Point($"{Coded}, 'antennas': {{ 'transmit': 4, 'receive': 8 }}, 'ebN0Db': 20", 100);
        var alamouti = Point($"{Coded}, 'antennas': {{ 'transmit': 2, 'scheme': 'alamouti' }}, 'ebN0Db': 30", 100);
        Assert.Equal((0.5, 4), (layered.Metrics["throughput"].Value, layered.Metrics["spectral_efficiency"].Value));
        Assert.Equal((0.5, 1), (alamouti.Metrics["throughput"].Value, alamouti.Metrics["spectral_efficiency"].Value));
        Assert.Equal(20 + 10 * Math.Log10(4), layered.EsN0Db, 1e-9);
        Assert.Equal(30, alamouti.EsN0Db, 1e-9);
    }

    [Theory, InlineData("lmmse"), InlineData("zf")]
    public void SingularChannelsAndExtremeSnrsStayFinite(string detector)
    {
        string[] channels = ["'model': 'awgn'", "'ricianK': 1e9", "'taps': 1"];
        foreach ((string channel, double snr) in channels.SelectMany(channel => new[] { (channel, -100.0), (channel, 150) }))
        {
            string link = $$"""
                {{Coded}}, 'modulation': '16-QAM', 'llr': 'exact', 'esN0Db': {{snr}}, 'channel': { {{channel}} }, 'protocol': 'ir-sr', 'threshold': 0.1,
                'rounds': 2, 'antennas': { 'transmit': 4, 'receive': 4, 'detector': '{{detector}}', 'correlation': 'high' }
                """;
            Assert.All(Probes.Llrs(link, trials: 3), llr => Assert.True(float.IsFinite(llr)));
        }
        Assert.Equal(
            0,
            Point($"{Coded}, 'esN0Db': 150, 'antennas': {{ 'transmit': 4, 'receive': 4, 'detector': '{detector}' }}", 2000)
                .Metrics["fer"]
                .Value
        );
    }

    [Fact, Trait("Category", "Kernel")]
    public void TheGramInverseIsMathNets() => Seeded.ForAllSeeds(100, random => VectorWidths.Best.Run(new InverseCheck(random)));

    private sealed class InverseCheck(Random random) : IVectorCode<bool>
    {
        public unsafe bool Run<V>()
            where V : unmanaged, IVector<V>
        {
            int n = random.Next(2, 5);
            float loading = random.Next(2) * random.NextSingle();
            Complex Draw() => new(random.NextDouble() - 0.5, random.NextDouble() - 0.5);
            Matrix<Complex> h = Matrix<Complex>.Build.Dense(n + 2, n, (_, _) => Draw()),
                gram = h.ConjugateTransposeThisAndMultiply(h),
                inverse = (gram + loading * Matrix<Complex>.Build.DenseIdentity(n)).Inverse();
            var z = MathNet.Numerics.LinearAlgebra.Vector<Complex>.Build.Dense(n, _ => Draw());
            VectorBuffer<V> planes = VectorBuffer<V>.OfVectors(n * n),
                solution = VectorBuffer<V>.OfVectors(3 * n);
            for (int i = 0; i < n; i++)
            {
                (solution.Vectors[2 * i], solution.Vectors[2 * i + 1]) = ((float)z[i].Real, (float)z[i].Imaginary);
                for (int j = 0; j < n; j++)
                    planes.Vectors[i * n + j] = (float)(j <= i ? gram[i, j].Real : gram[j, i].Imaginary);
            }
            var kernel = new GramInverse<V>(n, vectors: 1);
            kernel.Factor(planes.Pointer, loading);
            kernel.Solve((ComplexVector<V>*)solution.Pointer);
            for (int i = 0; i < n; i++)
            {
                solution.Vectors[2 * n + i] = kernel.Gain(i);
                Assert.Equal(1, solution.Floats[(2 * n + i) * V.Count] * inverse[i, i].Real, 1e-4);
                Complex solved = new(solution.Floats[2 * i * V.Count], solution.Floats[(2 * i + 1) * V.Count]);
                Assert.Equal(0, ((inverse * z)[i] - solved).Magnitude / (inverse * z).L2Norm(), 1e-4);
            }
            GC.KeepAlive(planes);
            return true;
        }
    }
}
