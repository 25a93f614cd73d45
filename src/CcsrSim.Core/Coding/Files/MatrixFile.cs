using CcsrSim.Input;

namespace CcsrSim.Coding.Files;

/// <summary>Tells the matrix formats apart by their first line.</summary>
internal static class MatrixFile
{
    public const int MaxMegabytes = 64;

    public static ParityCheckMatrix Parse(string file, string text)
    {
        List<NumberLine> lines = NumberLine.Split(file, text);
        if (lines.Count == 0)
            throw new InvalidInputException($"{file}:1", "the file holds no numbers; expected an alist or .qc matrix");
        return lines[0].Values.Length switch
        {
            2 => AlistFormat.Parse(lines),
            3 => QcFormat.Parse(lines),
            _ => throw lines[0]
                .Error("expected \"columns rows\" (alist) or \"block-columns block-rows Z\" (.qc) on the first line"),
        };
    }
}
