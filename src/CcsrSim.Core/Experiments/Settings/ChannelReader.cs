using CcsrSim.Channels;
using CcsrSim.Experiments.Syntax;
using CcsrSim.Simd;

namespace CcsrSim.Experiments.Settings;

/// <summary>Reads the "channel" section.</summary>
internal static class ChannelReader
{
    private static readonly DelayProfile OneTap = DelayProfile.SampleSpaced(1);

    public static ChannelSettings Read(Section channel, Section ofdm)
    {
        FadingKind fading = channel.Text("model") switch
        {
            "rayleigh" => FadingKind.Multipath,
            "independent" => FadingKind.Independent,
            _ => FadingKind.None,
        };
        return new(
            fading,
            fading == FadingKind.Multipath ? ReadProfile(channel, ofdm) : OneTap,
            fading == FadingKind.None ? 0 : channel.Number("ricianK"),
            fading == FadingKind.None ? 0 : channel.Number("correlation"),
            channel.Number("estimationError")
        );
    }

    private static DelayProfile ReadProfile(Section channel, Section ofdm)
    {
        double SamplesPerNanosecond() => ofdm.Number("subcarriers") * ofdm.Number("subcarrierSpacingKHz") * 1e-6;
        if (channel.KindOf("profile") != NodeKind.Section)
        {
            return channel.Text("profile") switch
            {
                "uniform" => DelayProfile.SampleSpaced((int)channel.Number("taps")),
                "exponential" => DelayProfile.SampleSpaced((int)channel.Number("taps"), channel.Number("decay")),
                string name => DelayProfile.Standard(
                    name,
                    SamplesPerNanosecond() * (DelayProfile.TdlNames.Contains(name) ? channel.Number("delaySpreadNs") : 1)
                ),
            };
        }

        Section own = channel.Inner("profile");
        double unit = own.Has("delaysNs") ? SamplesPerNanosecond() : 1;
        double[] delays = own.Numbers(own.Has("delaysNs") ? "delaysNs" : "delays"),
            powers = own.Numbers("powersDb");
        if (delays.Length > 0 && delays.Length == powers.Length)
            return new([.. delays.Zip(powers, (delay, power) => (delay * unit, PortableMath.FromDecibels(power)))]);
        if (!own.HasInvalid)
            channel.Error(
                "profile",
                $"it has {delays.Length} delays and {powers.Length} powers; give \"delays\" or \"delaysNs\", and as many \"powersDb\""
            );
        return OneTap;
    }
}
