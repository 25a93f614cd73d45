using System.Runtime.InteropServices;
using CcsrSim.Coding;
using CcsrSim.Protocols;
using CcsrSim.Randomness;
using CcsrSim.Simd;

namespace CcsrSim.Simulation.Formats;

/// <summary>
/// Which codeword bit rides on which bit of which symbol: puncturing, the order of incremental redundancy and the
/// interleaver, as one table. Punctured columns follow the symbols' <see cref="LinkSettings.PositionOf">positions</see>.
/// </summary>
internal sealed class PacketLayout
{
    public const int Padding = -1;
    private static readonly RandomKey InterleaverKey = new(0x1EAF);

    public PacketLayout(LinkSettings link, double[] parityCuts)
    {
        InformationColumns = link.Code?.Encoder.InformationColumns ?? [.. Enumerable.Range(0, link.InformationBits)];
        int[] punctured = link.Code?.Matrix.Punctured ?? [];
        List<int> order = [.. Enumerable.Range(0, link.Code?.Length ?? link.InformationBits).Except(punctured)];
        if (parityCuts.Length > 0)
            order = [.. order.Intersect(InformationColumns), .. (link.ParityOrder ?? ParityOrder.Spread(link.Code!)).Columns];
        if (link.Interleave)
            Interleave(
                CollectionsMarshal.AsSpan(order),
                parityCuts.Select(cut => ResourcesBefore(link, cut) * link.BitsPerResource)
            );

        ColumnAt =
        [
            .. Enumerable.Repeat(Padding, link.Positions),
            .. punctured,
            .. Enumerable.Repeat(Padding, -punctured.Length & (Block.Size - 1)),
        ];
        Func<int, int> positionOf = link.PositionOf;
        for (int i = 0; i < order.Count; i++)
            ColumnAt[positionOf(i)] = order[i];
        FillerPositions =
        [
            .. Enumerable.Range(order.Count, link.Resources * link.BitsPerResource - order.Count).Select(positionOf),
        ];
        DecidedColumns = link.Code is null ? ColumnAt : InformationColumns;
    }

    /// <summary>The codeword's column at each position, or <see cref="Padding"/>.</summary>
    public int[] ColumnAt { get; }

    /// <summary>The columns of the payload, then of the CRC.</summary>
    public int[] InformationColumns { get; }

    /// <summary>The column of each of the decoder's decisions: the information bits, or without a code every position.</summary>
    public int[] DecidedColumns { get; }

    /// <summary>The positions that complete a last resource which the codeword does not fill.</summary>
    public int[] FillerPositions { get; }

    /// <summary>
    /// The shares of the parity at which some round starts or ends; none if every round sends the whole packet.
    /// </summary>
    public static double[] ParityCuts(HarqMachine harq) =>
        harq.Rounds.All(plan => plan.SendsWholePacket)
            ? []
            : [.. harq.Rounds.SelectMany(plan => new[] { plan.ParityFrom, plan.ParityTo }).Distinct().Order()];

    /// <summary>The resources that hold the information bits and the first <paramref name="share"/> of the parity bits.</summary>
    public static int ResourcesBefore(LinkSettings link, double share) =>
        (int)
            Math.Ceiling(
                Math.Round(link.InformationBits + share * (link.SentBits - link.InformationBits)) / link.BitsPerResource
            );

    /// <summary>A fixed Fisher-Yates shuffle of each increment, the same for every seed.</summary>
    private static void Interleave(Span<int> order, IEnumerable<int> cuts)
    {
        int start = 0;
        foreach (int cut in cuts.Append(order.Length))
        {
            int end = Math.Min(cut, order.Length);
            for (int i = start + 1; i < end; i++)
            {
                int other = start + InterleaverKey.Then(i).Below(i - start + 1);
                (order[i], order[other]) = (order[other], order[i]);
            }
            start = end;
        }
    }
}
