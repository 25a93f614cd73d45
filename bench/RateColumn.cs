using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;

namespace CcsrSim.Benchmarks;

/// <summary>A benchmark that knows how much one call gets through.</summary>
public interface IRate
{
    /// <summary>Information bits or samples in one call, with the parameters as they are set.</summary>
    double Items { get; }

    /// <summary>Millions of those a second, such as "Mb/s".</summary>
    string Unit { get; }
}

internal sealed class RateColumn : IColumn
{
    public string Id => nameof(RateColumn);

    public string ColumnName => "Rate";

    public string Legend => "Millions of information bits, or of samples, a second on one thread";

    public bool AlwaysShow => true;

    public ColumnCategory Category => ColumnCategory.Statistics;

    public int PriorityInCategory => 100;

    public bool IsNumeric => true;

    public UnitType UnitType => UnitType.Dimensionless;

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase)
    {
        if (summary[benchmarkCase]?.ResultStatistics?.Mean is not double nanoseconds)
            return "-";
        var rate = (IRate)Activator.CreateInstance(benchmarkCase.Descriptor.Type)!;
        foreach (BenchmarkDotNet.Parameters.ParameterInstance parameter in benchmarkCase.Parameters.Items)
            rate.GetType().GetProperty(parameter.Name)!.SetValue(rate, parameter.Value);
        return $"{1000 * rate.Items / nanoseconds:0.0} {rate.Unit}";
    }

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase, SummaryStyle style) => GetValue(summary, benchmarkCase);

    public bool IsDefault(Summary summary, BenchmarkCase benchmarkCase) => false;

    public bool IsAvailable(Summary summary) => true;
}
