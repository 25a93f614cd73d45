using System.Text.Json;
using BenchmarkDotNet.Attributes;
using CcsrSim.Coding;
using CcsrSim.Experiments;

namespace CcsrSim.Benchmarks;

/// <summary>
/// From a matrix file to the end of its first trial: reading, the encoder, the order of the parity, and the decoder.
/// </summary>
[WarmupCount(0), IterationCount(1), InvocationCount(1)]
public class SetUpBenchmarks : IRate
{
    private string file = "";

    /// <summary>An irregular code has no structure to encode by; a staircase is DVB-S2's.</summary>
    [Params("irregular", "staircase", "quasi-cyclic")]
    public string Matrix { get; set; } = "";

    [Params(64_800, 131_072)]
    public int Columns { get; set; }

    /// <summary>The rate is shown in millions, which this turns into thousands.</summary>
    public double Items => 1000.0 * Columns;

    public string Unit => "k columns/s";

    [GlobalSetup]
    public void Write()
    {
        file = Path.GetTempFileName();
        IEnumerable<IEnumerable<int>> lines = Matrix == "quasi-cyclic" ? Shifts(new(1)) : Alist(new(1));
        File.WriteAllLines(file, lines.Select(line => string.Join(' ', line)));
    }

    [GlobalCleanup]
    public void Delete() => File.Delete(file);

    [Benchmark]
    public object FirstTrial() =>
        Simulator.Run(
            Experiment.Parse(
                $$"""{ "code": {{JsonSerializer.Serialize(file)}}, "protocol": "ir", "rounds": 2, "ebN0Db": 20, "stop": { "trials": 1 } }"""
            ),
            threads: 1
        );

    /// <summary>Rate 1/2, with 3 circulants in each of 32 block columns.</summary>
    private IEnumerable<IEnumerable<int>> Shifts(Random random)
    {
        int z = Columns / 32;
        int[][] checks =
        [
            .. Enumerable.Range(0, 32).Select(column => new[] { column, column + 1, column + 3 + column / 16 * 4 }),
        ];
        return Enumerable
            .Range(0, 16)
            .Select(row => checks.Select(rows => rows.Any(check => check % 16 == row) ? random.Next(z) : -1))
            .Prepend([32, 16, z]);
    }

    /// <summary>Rate 1/2, with columns of degree 2, 3 and 8 in random rows.</summary>
    private IEnumerable<IEnumerable<int>> Alist(Random random)
    {
        int half = Columns / 2;
        int[] degrees = [2, 2, 3, 3, 8];
        IEnumerable<int> RowsOf(int column) =>
            Matrix == "staircase" && column >= half
                ? [column - half, Math.Min(column - half + 1, half - 1)]
                : [column % half, .. Enumerable.Range(1, degrees[column % degrees.Length] - 1).Select(_ => random.Next(half))];
        int[][] columns = [.. Enumerable.Range(0, Columns).Select(column => RowsOf(column).Distinct().ToArray())];
        var transposed = new ParityCheckMatrix(half, columns);
        int[][][] sides = [columns, [.. Enumerable.Range(0, half).Select(row => transposed.RowsOf(row).ToArray())]];
        return
        [
            sides.Select(side => side.Length),
            sides.Select(side => side.Max(list => list.Length)),
            .. sides.Select(side => side.Select(list => list.Length)),
            .. sides.SelectMany(side => side.Select(list => list.Select(index => index + 1))),
        ];
    }
}
