using System.Numerics;
using System.Text;
using CcsrSim.Coding;

namespace CcsrSim.Tests.Coding;

public class EncoderTests
{
    public static TheoryData<string> StandardCodes => [.. LdpcCode.StandardNames];

    [Fact]
    public void ReproducesTheCodewordOfAnnexG()
    {
        byte[] codeword = BitsOf(Convert.FromHexString(File.ReadAllText(Files.Data("annexG_n1944_r3_4_codeword.hex")).Trim()));
        Assert.Equal(codeword, LdpcCode.Standard("802.11n-1944-3/4").Encode(codeword.AsSpan(0, 1458)));
    }

    [Theory, MemberData(nameof(StandardCodes))]
    public void StandardCodesHaveTheirRateAndEncode(string name)
    {
        LdpcCode code = LdpcCode.Standard(name);
        Assert.Equal($"802.11n-{code.Length}-{name[^3..]}", name);
        Assert.Equal(Enumerable.Range(0, code.Length * (name[^3] - '0') / (name[^1] - '0')), code.InformationPositions);
        Assert.Equal(code.Length / 24, code.Matrix.CirculantSize);
        EncodesSystematically(code, new(1));
    }

    [Fact]
    public void AnyMatrixEncodesWithKFromItsRank() => Seeded.ForAllSeeds(300, random =>
        {
            var code = new LdpcCode("random", random.Next(3) > 0 ? Matrices.Random(random) : Matrices.RandomQuasiCyclic(random));
            int rank = Rank(code.Matrix, 0);
            Assert.Equal(code.Length - rank, code.InformationBits);
            if (Rank(code.Matrix, code.InformationBits) == rank)
                Assert.Equal(Enumerable.Range(0, code.InformationBits), code.InformationPositions);
            EncodesSystematically(code, random);
        });

    /// <summary>Hundreds of rows are left to elimination, some are dependent, and their pivots lie far to the left.</summary>
    [Theory, InlineData(5, 0), InlineData(6, 0), InlineData(6, 1500)]
    public void ALargeGapEncodes(int degree, int repeatedColumns)
    {
        const int Rows = 1500;
        var random = new Random(degree);
        int[][] columns =
        [
            .. Enumerable
                .Range(0, 2 * Rows)
                .Select(_ =>
                    Enumerable.Range(0, degree).Select(part => part * Rows / degree + random.Next(Rows / degree)).ToArray()
                ),
        ];
        var transposed = new ParityCheckMatrix(Rows, [.. columns, .. random.GetItems(columns[^1000..], repeatedColumns)]);
        var code = new LdpcCode(
            "gap",
            new(transposed.Rows.Length, Enumerable.Range(0, Rows).Select(row => transposed.RowsOf(row).ToArray()))
        );
        Assert.Equal(code.Length - Rank(code.Matrix, 0), code.InformationBits);
        Assert.True(code.Encoder.Registers > code.Length + 512);
        EncodesSystematically(code, random);
    }

    [Fact]
    public void ACodeOf64800BitsRuns()
    {
        const int Half = 32_400;
        var random = new Random(1);
        ILookup<int, int> information = Enumerable
            .Range(0, Half)
            .SelectMany(column => Enumerable.Range(0, 3).Select(third => (Row: third * Half / 3 + random.Next(Half / 3), column)))
            .ToLookup(one => one.Row, one => one.column);
        var matrix = new ParityCheckMatrix(
            2 * Half,
            Enumerable.Range(0, Half).Select(row => information[row].Append(Half + row).Concat(row > 0 ? [Half + row - 1] : []))
        );
        using var scratch = new Scratch();
        string path = scratch.Write("long.alist", Matrices.Alist(matrix)).Replace('\\', '/');
        var points = Points(
            $"'code': {{ 'file': '{path}' }}, 'ebN0Db': [0, 4], 'channel': {{ 'model': 'awgn' }}, 'stop': {{ 'trials': 16 }}"
        );
        Assert.True(points[0].Metrics["ber"].Value > 0.05 && points[1].Metrics["ber"].Value < 1e-4);
    }

    /// <summary>
    /// The catalogued check values of CRC-16/XMODEM, CRC-24/LTE-A, and CRC-32/CKSUM before its final inversion.
    /// </summary>
    [Theory, InlineData(16, 0x31C3u), InlineData(24, 0xCDE703u), InlineData(32, ~0x765E7680u)]
    public void CrcsGiveTheirCheckValues(int width, uint expected)
    {
        byte[] message = BitsOf(Encoding.ASCII.GetBytes("123456789"));
        IEnumerable<int> checkBits = new Crc(width, message.Length)
            .Equations([.. Enumerable.Range(0, message.Length + width)])
            .Select(equation => equation.Sources.Sum(bit => message[bit]) % 2);
        Assert.Equal(expected, checkBits.Aggregate(0u, (value, bit) => 2 * value + (uint)bit));
    }

    private static void EncodesSystematically(LdpcCode code, Random random)
    {
        byte[] information = random.GetItems<byte>([0, 1], code.InformationBits),
            codeword = code.Encode(information);
        Assert.True(Matrices.IsCodeword(code.Matrix, codeword));
        Assert.Equal(information, code.InformationPositions.Select(position => codeword[position]));
    }

    private static int Rank(ParityCheckMatrix matrix, int firstColumn)
    {
        Dictionary<long, BigInteger> basis = [];
        foreach (int[] ones in matrix.Rows)
        {
            BigInteger row = ones.Aggregate(BigInteger.Zero, (sum, column) => sum | (BigInteger.One << column)) >> firstColumn;
            while (!row.IsZero && !basis.TryAdd(row.GetBitLength(), row))
                row ^= basis[row.GetBitLength()];
        }
        return basis.Count;
    }

    private static byte[] BitsOf(byte[] bytes) =>
        [.. bytes.SelectMany(value => Enumerable.Range(0, 8).Select(bit => (byte)(value >> (7 - bit) & 1)))];
}
