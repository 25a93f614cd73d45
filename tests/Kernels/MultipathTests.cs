using System.Numerics;
using CcsrSim.Channels;
using CcsrSim.Randomness;
using CcsrSim.Simd;

namespace CcsrSim.Tests.Kernels;

[Trait("Category", "Kernel")]
public class MultipathTests
{
    [Theory, MemberData(nameof(VectorKernelTests.Widths), MemberType = typeof(VectorKernelTests))]
    public void GainsAreThoseOfTheTapsFourierTransform(int width) =>
        Seeded.ForAllSeeds(200, random => ((VectorWidth)width).Run(new Check(random)));

    private sealed class Check(Random random) : IVectorCode<bool>
    {
        public bool Run<V>()
            where V : unmanaged, IVector<V>
        {
            int taps = random.Next(1, 12);
            DelayProfile profile =
                random.Next(2) == 0
                    ? DelayProfile.SampleSpaced(taps, decay: 3)
                    : new([.. Enumerable.Range(0, taps).Select(_ => (15 * random.NextDouble(), random.NextDouble()))]);
            var allocation = new Allocation(random.Next(1, 200), random.Next(16, 200), Spread: random.Next(4) == 0);
            var detail = (ChannelDetail)random.Next(4);
            var channel = new MultipathChannel<V>(new(FadingKind.Multipath, profile), allocation, detail);
            channel.Draw(new(new RandomKey((ulong)random.Next()), 0, isResend: false), []);
            var gains = new Complex[taps];
            channel.WriteTaps(gains);

            // Where the phase is not read, subcarriers are counted from near their middle.
            double origin = detail >= ChannelDetail.Response || allocation.Spread ? 0 : (allocation.Used + 31) / 32 * 16 - 0.5;
            for (int slot = 0; slot < allocation.Symbols; slot++)
            {
                Complex expected = 0,
                    contributed = 0;
                for (int tap = 0; tap < taps; tap++)
                {
                    double turns = (allocation.Subcarrier(slot) - origin) * profile.Delays[tap] / allocation.Subcarriers;
                    expected += gains[tap] * Complex.FromPolarCoordinates(1, -Math.Tau * turns);
                    contributed += channel.Paths[tap] * channel.Contribution(slot % allocation.Used, tap);
                }
                Assert.Equal(expected.Magnitude, Math.Sqrt(channel.Gains.Floats[slot]), 1e-5);
                Assert.Equal(expected.Magnitude, contributed.Magnitude, 1e-5);
                if (detail != ChannelDetail.Gains)
                    Assert.Equal(0, (contributed - channel.Responses.Planes[0][slot]).Magnitude, 1e-5);
                if (detail >= ChannelDetail.Response)
                    Assert.Equal(0, (expected - contributed).Magnitude, 1e-5);
            }
            return true;
        }
    }
}
