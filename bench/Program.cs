using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;

namespace CcsrSim.Benchmarks;

internal static class Program
{
    /// <summary>
    /// BenchmarkDotNet's arguments, such as --filter '*Decoder*'; or --case NAME for one figure of docs/performance.md.
    /// </summary>
    private static int Main(string[] args)
    {
        if (args is ["--case", string name])
        {
            Console.WriteLine($"{PeerCases.Measure(name):0.0}");
            return 0;
        }
        if (args is ["--try", .. var specs])
        {
            foreach (string spec in specs)
            {
                string[] p = spec.Split(',');
                foreach (string e in p.Where(x => x.Contains('=')))
                    Environment.SetEnvironmentVariable("TUNE_" + e.Split('=')[0], e.Split('=')[1]);
                string path = p[0] switch { "K" => "802.11n-648-1/2", "U1" => "/work/shared/codes/public/MACKAY_4000_8000.alist", "U2" => "/work/shared/codes/public/10GBPS-ETHERNET_1723_2048.alist", "U3" => "/work/shared/codes/public/WIMAX_480_576.alist", "U4" => "/work/peers/DVB-S2_64800x32400.alist", ['N', _] => $"/work/shared/codes/nr/{p[0]}.qc", var x => x };
                var code = path.StartsWith("802") ? Coding.LdpcCode.Standard(path) : Coding.LdpcCode.Load(path);
                var s = p.Contains("et") ? new() : DecoderCase.TenIterations;
                if (p.Contains("sp")) s = s with { Algorithm = Coding.Decoding.DecoderAlgorithm.SumProduct };
                if (p.Contains("f")) s = s with { Precision = Coding.Decoding.DecoderPrecision.SinglePrecision };
                if (p.Contains("i8")) s = s with { Precision = Coding.Decoding.DecoderPrecision.EightBit };
                if (p.Contains("sat")) s = s with { Precision = Coding.Decoding.DecoderPrecision.SaturatingEightBit };
                double r = new DecoderCase(code, s, p.Contains("4dB") ? 4 : 2).Best(Coding.Decoding.Tune.Get("MS", 250) / 1000.0);
                Console.WriteLine($"{spec}: {r:0.0} Mb/s  {r * 10 * code.Matrix.Ones / code.InformationBits / 1000:0.0} Ge/s");
                foreach (string e in p.Where(x => x.Contains('=')))
                    Environment.SetEnvironmentVariable("TUNE_" + e.Split('=')[0], null);
            }
            return 0;
        } //TRY
        Job job = Job
            .Default.WithToolchain(InProcessEmitToolchain.Instance)
            .WithWarmupCount(2)
            .WithIterationCount(5)
            .WithIterationTime(TimeInterval.FromMilliseconds(100));
        IConfig config = DefaultConfig
            .Instance.AddJob(job)
            .AddDiagnoser(MemoryDiagnoser.Default)
            .AddColumn(new RateColumn())
            .HideColumns(Column.Error, Column.Median)
            .WithSummaryStyle(SummaryStyle.Default.WithMaxParameterColumnWidth(70));
        IEnumerable<Summary> summaries = BenchmarkSwitcher
            .FromAssembly(typeof(Program).Assembly)
            .Run(args.Length > 0 ? args : ["--filter", "*"], config);
        return summaries.Any(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success))
            ? 1
            : 0;
    }
}
