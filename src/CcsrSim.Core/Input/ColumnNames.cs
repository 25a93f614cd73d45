namespace CcsrSim.Input;

/// <summary>The headers that other people's tables give to a result column. The column's own name comes first.</summary>
internal static class ColumnNames
{
    public static readonly string[] EbN0 = ["ebn0_db", "Eb/N0", "Eb/No (dB)", "Eb/No"],
        EsN0 = ["esn0_db", "Es/N0", "Es/No (dB)", "Es/No"];
}
