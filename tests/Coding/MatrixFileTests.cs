using System.Text;
using CcsrSim.Coding;
using CcsrSim.Coding.Files;
using CcsrSim.Input;

namespace CcsrSim.Tests.Coding;

public class MatrixFileTests
{
    private const string Alist = "4 2\n2 3\n1 2 2 1\n3 3\n1\n1 2\n1 2\n2\n1 2 3\n2 3 4\n";
    private const string Qc = "4 2 3\n\n0 1 -1 0\n2 -1 0 0\n\n1 1 1 0\n";

    [Fact]
    public void AnAlistReadsTheSameHoweverItIsSaved() => Seeded.ForAllSeeds(100, random =>
        {
            ParityCheckMatrix matrix = Matrices.Random(random);
            string text =
                "# a comment\n"
                + Matrices
                    .Alist(matrix, padded: random.Next(2) == 0, swapped: random.Next(2) == 0)
                    .Replace(" ", random.GetItems([" ", "\t", "  "], 1)[0])
                    .Replace("\n", random.GetItems(["\r\n", " \n", "\r", " % note\n\n"], 1)[0]);
            Encoding encoding = random.GetItems([Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode], 1)[0];
            Assert.Equal(
                matrix.Rows,
                MatrixFile.Parse("m", TextFile.Decode([.. encoding.GetPreamble(), .. encoding.GetBytes(text)])).Rows
            );
        });

    [Theory, InlineData(Qc), InlineData("2 4 3\n0 1 -1 0\n2 -1 0 0\n1 1 1 0"), InlineData("2 4 3\n0 2\n1 -1\n-1 0\n0 0\n1 1 1 0")]
    public void AQcFileExpandsItsShiftsAndPunctures(string text)
    {
        ParityCheckMatrix matrix = MatrixFile.Parse("m", text);
        Assert.Equal(
            [
                [0, 4, 9],
                [1, 5, 10],
                [2, 3, 11],
                [2, 6, 9],
                [0, 7, 10],
                [1, 8, 11],
            ],
            matrix.Rows
        );
        Assert.Equal([9, 10, 11], matrix.Punctured);
    }

    [Theory]
    [InlineData(Alist, "2 3 4", "2 3 5", "m:10: column 5 is out of range")]
    [InlineData(Alist, "2 3 4", "1 3 4", "m:6: column 2 lists row 2, but line 10")]
    [InlineData(Alist, "2 3 4", "2 3 3", "m:10: row 2 lists a column twice")]
    [InlineData(Alist, "2 3 4\n", "", "m:9: the file ends before row 2")]
    [InlineData(Alist, "1 2 2 1", "1 2 2", "m:3: expected 4 column degrees")]
    [InlineData(Alist, "3 3\n", "3 x\n", "m:4: \"x\" is not a whole number")]
    [InlineData(Alist, "4 2\n", "2000000000 2\n", "m:1: size 2000000000 is out of range")]
    [InlineData(Qc, "2 -1 0 0", "3 -1 0 0", "m:4: shift 3 is out of range")]
    [InlineData(Qc, "2 -1 0 0", "2 -1 0", "m:4: expected 4 shifts")]
    [InlineData(Qc, "1 1 1 0", "1 1 0", "m:6: expected 4 puncturing flags")]
    [InlineData(Qc, "4 2 3", "4 2 100000", "m:1: 4 blocks of 100000 exceed")]
    public void ABrokenFileIsRefusedWithItsLineAndCause(string text, string good, string bad, string message) =>
        Assert.StartsWith(
            message,
            Assert.Throws<InvalidInputException>(() => MatrixFile.Parse("m", text.Replace(good, bad))).Message
        );

    [Fact]
    public void AMutatedFileIsRefusedOrGivesAWorkingCode()
    {
        int accepted = 0;
        Seeded.ForAllSeeds(6000, random =>
        {
            string text = Seeded.Mutate(
                random.Next(2) == 0 ? Alist : Qc,
                random,
                "-1",
                "0",
                "\n",
                " ",
                "#",
                "99",
                "2147483647",
                "-2147483648",
                "1e9"
            );
            try
            {
                var code = new LdpcCode("m", MatrixFile.Parse("m", text));
                Assert.True(Matrices.IsCodeword(code.Matrix, code.Encode(random.GetItems<byte>([0, 1], code.InformationBits))));
                accepted++;
            }
            catch (InvalidInputException error)
            {
                Assert.StartsWith("m:", error.Message);
            }
        });
        Assert.InRange(accepted, 100, 5000);
    }
}
