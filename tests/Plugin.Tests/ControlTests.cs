using RealtimePitch.Dsp.Presets;
using RealtimePitch.Plugin.Parameters;
using RealtimePitch.Plugin.Tests.Hosts;
using static RealtimePitch.Plugin.Tests.Music;

namespace RealtimePitch.Plugin.Tests;

/// <summary>Pedals and program changes at the MIDI input.</summary>
public sealed class ControlTests
{
    private static readonly float[] Silence = new float[RateHz / 2];

    public static TheoryData<Format> Formats => NoteTests.Formats;

    [Theory]
    [MemberData(nameof(Formats))]
    public void SustainHoldsTheNotesUntilTheFrameOfItsRelease(Format format)
    {
        using var host = Host.Open(format);
        host.Send(Sent.Control + 5, 64, 127).Play(Chord);
        Assert.Equal(3, host.Sounding.Count);
        long start = host.Frames;
        host.Send(Sent.Control + 5, 64, 0, frame: 100).Play(Silence);
        Assert.Equal(3, host.Events.Count(sent => sent.Kind == Sent.Off && sent.Frame == start + 100));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void FreezeHoldsOnlyWhatWasSoundingAndAResetLiftsIt(Format format)
    {
        using var host = Host.Open(format);
        host.Play(HeldChord);
        var frozen = host.Sounding;
        host.Send(Sent.Control, 66, 127).Play([.. Silence, .. Bend]);
        Assert.Contains(host.NoteOns, on => on.Data1 == 57);
        Assert.Equal(frozen, host.Sounding);
        host.Reset();
        host.Play(Chord);
        Assert.Empty(host.Sounding);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void AProgramChangeChoosesAPresetAndTheHostIsTold(Format format)
    {
        using var host = Host.Open(format);
        host.Send(Sent.Program, 1).Send(Sent.Program, 100).Send(Sent.On, 3, 100).Send(Sent.Control, 7, 127).Play(Chord);
        Assert.Equal(Reference(Chord, preset: "solo").Notes(), host.Events.Notes());
        Assert.True(format == Format.Lv2 || host.Announced[ParameterId.Preset] == 1);
        host.Set(ParameterId.Preset, 3).Play([0]);
        Assert.Equal(3, host.Processor.Values[ParameterId.Preset]);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void NoTwoMessagesOfAnRpnShareASampleAndTheProgramIsSent(Format format)
    {
        using var host = Host.Open(format);
        host.Set(ParameterId.Preset, 1).Set(ParameterId.BendRange, 12).Set((ParameterId)SettingTable.Program.ParameterId!, 41)
            .Play(Bend, 64);
        Assert.Contains(host.Events, sent => sent is { Kind: Sent.Program, Data1: 40 });

        // A note that begins within the zone's first hops hurries its set-up along.
        host.Play(Chord.AsSpan(0, RateHz * 11 / 100));
        host.Set(ParameterId.MidiMode, 2).Play(Chord.AsSpan(RateHz * 11 / 100, RateHz / 5), 1);
        var parts = host.Events.FindAll(sent => sent is { Kind: Sent.Control, Data1: 101 or 100 or 6 or 38 });
        Assert.Contains(parts, sent => sent is { Data1: 6, Data2: 12 });
        Assert.Distinct(parts.Select(sent => (sent.Channel, sent.Frame)));
    }

    [Fact]
    public void AClapHostLoadsAPresetByItsKey()
    {
        using var host = new ClapTestHost(channels: 1);
        Assert.True(host.LoadPreset("bass"));
        Assert.False(host.LoadPreset("banjo"));
        Assert.Equal(("bass", 1), (host.Text(0, host.Get(0)), host.Rescans));
    }
}
