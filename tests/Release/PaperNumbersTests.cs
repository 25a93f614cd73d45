using static CcsrSim.Tests.Release.ReleaseFolder;

namespace CcsrSim.Tests.Release;

/// <summary>The paper's configs give the released numbers from a fresh start.</summary>
public class PaperNumbersTests
{
    /// <summary>A point does not depend on the others, so a few SNRs stand for each of the slower figures.</summary>
    [Theory]
    [InlineData("fig3"), InlineData("fig5"), InlineData("fig8"), InlineData("fig4", "ebN0Db=[2,18]")]
    [InlineData("fig6", "ebN0Db=[3,17]"), InlineData("fig7", "ebN0Db=[1,20]"), InlineData("fig9")]
    [InlineData("table1", "ebN0Db=[1,6]", "rounds=[1,3]")]
    public void AFreshRunGivesTheReleasedRows(string figure, params string[] subset)
    {
        using var folder = new ReleaseFolder();
        folder.Run([
            Path.Combine(Files.Root, "configs", $"{figure}.json"),
            .. subset.SelectMany(change => new[] { "--set", change }),
        ]);
        var released = Files.Table(Fixture($"paper/{figure}.csv")).ToDictionary(PointOf);
        Assert.True(folder.Rows.Count >= (subset.Length == 0 ? released.Count : 4));
        Assert.All(folder.Rows, row => SameCells(released[PointOf(row)], row));
    }

    private static string PointOf(Dictionary<string, string> row) => $"{row["curve"]} {row["ebn0_db"]} {row["threshold"]}";
}
