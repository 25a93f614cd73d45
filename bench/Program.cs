using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using CcsrSim.Coding;
using CcsrSim.Input;
using Perfolizer.Horology;

namespace CcsrSim.Benchmarks;

internal static class Program
{
    /// <summary>
    /// BenchmarkDotNet's arguments, such as --filter '*Decoder*', after any number of --matrix FILE. Or --case NAME for one
    /// figure of docs/performance.md, where the name may be a matrix file.
    /// </summary>
    private static int Main(string[] args)
    {
        try
        {
            return Run(args);
        }
        catch (InvalidInputException error)
        {
            Console.Error.WriteLine(error.Message);
            return 2;
        }
    }

    private static int Run(string[] args)
    {
        if (args is ["--case", string name])
        {
            Console.WriteLine($"{PeerCases.Measure(name):0.0}");
            return 0;
        }
        for (; args is ["--matrix", string file, ..]; args = args[2..])
        {
            LdpcCode.Load(file); // a broken file is reported now, and not from inside a benchmark
            DecoderCaseBenchmarks.MatrixFiles.Add(file);
        }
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
