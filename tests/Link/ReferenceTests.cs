using CcsrSim.Experiments.Results;

namespace CcsrSim.Tests.Link;

/// <summary>
/// The simulator against an independent model, against AFF3CT, and the formulas against their tabulated values.
/// </summary>
public class ReferenceTests
{
    /// <summary>A folder with AFF3CT's matrix files adds the rows that need them.</summary>
    private static readonly string MatrixFolder = Environment.GetEnvironmentVariable("CCSRSIM_MATRICES");

    private static readonly List<Dictionary<string, string>> Model = Files.Table(Files.Data("link.csv")),
        Peer = Files.Table(Files.Data("aff3ct.csv"));

    public static IEnumerable<object[]> ModelRows =>
        from row in Enumerable.Range(0, Model.Count)
        from domain in Model[row]["channel"] == "rayleigh" ? new[] { "frequency", "time" } : ["frequency"]
        select new object[] { row, domain };

    public static TheoryData<int> PeerRows =>
        [
            .. Enumerable
                .Range(0, Peer.Count)
                .Where(row => MatrixFolder is not null || !Peer[row]["code"].EndsWith(".alist", StringComparison.Ordinal)),
        ];

    [Theory, MemberData(nameof(ModelRows))]
    public void MeetsTheIndependentModel(int index, string domain)
    {
        Dictionary<string, string> row = Model[index];
        PointResult point = Point(
            $$"""
            'code': '{{row["code"]}}', 'channel': { 'model': '{{row[
                "channel"
            ]}}' }, 'ofdm': { 'domain': '{{domain}}' }, 'ebN0Db': {{row["ebn0_db"]}},
            'protocol': 'ccsr', 'rounds': {{row["rounds"]}}, 'threshold': {{row["threshold"]}},
            'decoder': { 'algorithm': 'normalized-min-sum', 'precision': 'float32' }
            """,
            domain == "time" ? 10_000 : 40_000
        );
        foreach (string metric in new[] { "throughput", "ber", "residual_ber", "residual_fer" })
            Agrees(row.Number(metric), point.Metrics[metric], row.Number($"{metric}_se"));
        foreach (string metric in new[] { "mean_rounds", "resent_fraction" })
            Agrees(
                row.Number(metric),
                point.Metrics[metric],
                (point.Metrics[metric].High - point.Metrics[metric].Low)
                    / 3.92
                    * Math.Sqrt(point.Trials.Value / row.Number("trials"))
            );
    }

    [Theory, MemberData(nameof(PeerRows))]
    public void MeetsAff3ct(int index)
    {
        Dictionary<string, string> row = Peer[index];
        string link =
            $"'modulation': '{row["modulation"]}', 'channel': {{ 'model': '{row["channel"]}' }}, 'ebN0Db': {row["ebn0_db"]}";
        if (row["code"] == "none")
        {
            // The published curves give no counts. They stop at 100 frames or more, which is a few per cent at worst.
            Agrees(row.Number("ber"), Point(link, 5000).Metrics["ber"], 0.005 * row.Number("ber"));
            return;
        }
        string code = row["code"].EndsWith(".alist", StringComparison.Ordinal)
            ? $"{{ 'file': '{MatrixFolder}/{row["code"]}' }}"
            : $"'{row["code"]}'";
        PointResult point = Points(
                $$"""
                {{link}}, 'code': {{code}}, 'stop': { 'errors': 400, 'maxTrials': 1e6 }, 'decoder': { 'precision': 'float32', 'algorithm': '{{row[
                    "algorithm"
                ]}}',
                'schedule': '{{row["schedule"]}}', 'iterations': {{row["iterations"]}}, 'scale': {{(
                    row["scale"] == "" ? "1" : row["scale"]
                )}} }
                """
            )
            .Single();
        double errors = row.Number("frame_errors"),
            fer = errors / row.Number("frames");
        Agrees(fer, point.Metrics["fer"], fer / Math.Sqrt(errors));
        Agrees(row.Number("ber"), point.Metrics["ber"], row.Number("ber") * Math.Sqrt(2 / errors));
    }

    [Fact]
    public void FormulasMeetTheirTableToSixDigits() => Assert.All(Files.Table(Files.Data("analysis.csv")), row =>
        {
            IReadOnlyList<PointResult> points = Points(
                $$"""
                'ebN0Db': {{row["ebn0_db"]}}, 'rounds': {{row["rounds"]}}, 'protocol': 'ccsr', 'threshold': {{row[
                    "threshold"
                ]}}, 'method': 'bound',
                'curves': [{}, { 'method': 'exact' }, { 'threshold': 'analytic' }]
                """
            );
            Assert.Equal(1, points[0].Metrics["residual_ber"].Value / row.Number("ber_bound"), 1e-7);
            Assert.Equal(1, points[1].Metrics["residual_ber"].Value / row.Number("ber_exact"), 1e-7);
            Assert.Equal(1, points[0].Metrics["throughput"].Value / row.Number("throughput_bound"), 1e-7);
            Assert.Equal(row.Number("best_threshold"), points[2].Threshold.Value, 1.01e-4);
            Assert.InRange(points[2].Metrics["throughput"].Value / row.Number("best_throughput_bound"), 1 - 1e-7, 1 + 1e-6);
        });

    [Fact]
    public void TheExactFormulaIsStableFromMinus20To60Db() =>
        Assert.All(
            Points(
                "'ebN0Db': { 'from': -20, 'to': 60, 'step': 5 }, 'rounds': [1, 3, 16], 'method': 'exact', "
                    + "'curves': [{}, { 'protocol': 'ccsr', 'threshold': 1e9 }]"
            ),
            point =>
            {
                double expected = RayleighBer(Linear(point.EbN0Db), point.Threshold is null ? point.Rounds : 2 * point.Rounds);
                Assert.Equal(1, point.Metrics["residual_ber"].Value / expected, 1e-7);
                Assert.InRange(point.Metrics["throughput"].Value, double.Epsilon, 1);
            }
        );
}
