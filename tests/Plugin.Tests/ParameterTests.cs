using System.Numerics;
using RealtimePitch.Plugin.Parameters;
using RealtimePitch.Plugin.Tests.Hosts;

namespace RealtimePitch.Plugin.Tests;

/// <summary>The parameters' ids and text, and the saved state.</summary>
public sealed class ParameterTests
{
    private static readonly byte[] Version1 = File.ReadAllBytes(Path.Combine(Repository.Root, "tests/Plugin.Tests/state-1.bin"));

    /// <summary>What <see cref="Version1"/> holds, by id.</summary>
    private static readonly string[] Version1Texts =
    [
        "guitar", "0.75", "fast", "4", "mpe", "on", "-12 semitones", "442.5 Hz", "on", "E2", "E6", "right", "-6.0 dB", "-48.0 dB", "1.50",
        "minor pentatonic", "A", "steps", "2 semitones", "note expression",
    ];

    public static TheoryData<Format> Formats => [Format.Clap, Format.Vst3];

    [Fact]
    public void IdsAndRangesAreAsReleased()
    {
        const string Released = "0 preset 0 7, 1 sensitivity 0 1, 2 latency_mode 0 2, 3 voices 0 15, 4 midi_mode 0 2, 5 bypass 0 1, "
            + "6 transpose -48 48, 7 tuning 415 466, 8 auto_tuning 0 1, 9 lowest_note 20 108, 10 highest_note 21 109, "
            + "11 input_channel 0 2, 12 dry_level -60 0, 13 gate -120 0, 14 dynamics 0 2, 15 scale 0 13, 16 scale_root 0 11, 17 bends 0 2, "
            + "18 bend_range 0 96, 19 bends_as 0 1, 20 level -60 0, 21 last_note -1 127, 22 cents -50 50";
        Assert.StartsWith(Released, string.Join(", ", ParameterTable.All.Select(p => $"{(uint)p.Id} {p.Symbol} {p.Least} {p.Most}")));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void EveryValuesTextLeadsBackToIt(Format format)
    {
        using var host = StatefulHost.Open(format);
        foreach (var parameter in ParameterTable.All)
        {
            double step = Math.Pow(10, -parameter.Decimals);
            for (double value = parameter.Least; value <= parameter.Most + 1e-9; value += step)
            {
                Assert.Equal(value, host.Parse((uint)parameter.Id, host.Text((uint)parameter.Id, value)!)!.Value, tolerance: 1e-6);
            }
        }
    }

    [Theory]
    [InlineData("tuning", " 442,5hz ", "442.5 Hz")]
    [InlineData("tuning", "9000", "466.0 Hz")]
    [InlineData("transpose", "−12", "-12 semitones")]
    [InlineData("transpose", "+7 Semitones", "7 semitones")]
    [InlineData("lowest_note", "bb1", "A#1")]
    [InlineData("lowest_note", "40", "E2")]
    [InlineData("preset", "Guitar", "guitar")]
    [InlineData("dry_level", "-0.01", "0.0 dB")]
    [InlineData("dry_level", "-100", "off")]
    [InlineData("preset", "banjo", null)]
    [InlineData("gate", "NaN", null)]
    [InlineData("gate", "", null)]
    public void TextIsReadAsPeopleTypeIt(string symbol, string typed, string? shown)
    {
        uint id = (uint)ParameterTable.All.Single(parameter => parameter.Symbol == symbol).Id;
        foreach (var format in (Format[])[Format.Clap, Format.Vst3])
        {
            using var host = StatefulHost.Open(format);
            Assert.Equal(shown, host.Parse(id, typed) is { } value ? host.Text(id, value) : null);
        }
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void AnUnknownIdOrEndlessTextIsRefused(Format format)
    {
        using var host = StatefulHost.Open(format);
        Assert.Null(host.Text(uint.MaxValue, 0));
        Assert.Null(host.Parse(99, "1"));
        Assert.Null(host.Parse(1, new('1', 1_000_000)));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void AVersion1StateOpensWholeAndIsSavedAgain(Format format)
    {
        using var host = StatefulHost.Open(format);
        using var reopened = StatefulHost.Open(format);
        Assert.True(host.Load(Version1));
        Assert.True(reopened.Load(host.Save()));
        Assert.Equal(Version1Texts, Version1Texts.Select((_, id) => reopened.Text((uint)id, reopened.Get((uint)id))));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void ALoadedStateIsWhatPlays(Format format)
    {
        using var saved = StatefulHost.Open(format);
        using var loaded = StatefulHost.Open(format);
        saved.Set(ParameterId.Transpose, 3).Play(Music.HeldChord);
        Assert.True(loaded.Load(saved.Save()));
        loaded.Play(Music.HeldChord);
        Assert.Contains(loaded.NoteOns, on => on.Data1 == 63);
        Assert.Equal(saved.Events, loaded.Events);
        Assert.True(loaded is not ClapTestHost { Rescans: not 1 });
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void DamagedOrNewerStateIsRefusedAndChangesNothing(Format format)
    {
        using var host = StatefulHost.Open(format);
        host.Set(ParameterId.Transpose, 3).Play([0]);
        byte[] before = host.Save();
        var cutShort = Enumerable.Range(0, Version1.Length).Select(length => Version1[..length]);
        var flipped = Enumerable.Range(0, 8 * Version1.Length).Select(bit => With(bit / 8, (byte)(Version1[bit / 8] ^ (1 << (bit % 8)))));
        byte[][] newerUnknownAndOutOfRange = [Resealed(With(4, 2)), Resealed(With(24, 99)), Resealed(With(35, 0x7F))];
        Assert.All(cutShort.Concat(flipped).Concat(newerUnknownAndOutOfRange), state => Assert.False(host.Load(state)));
        Assert.Equal(before, host.Save());
        Assert.Equal(3, host.Get((uint)ParameterId.Transpose));
        Assert.True(host.Load(Resealed(Version1)));

        static byte[] With(int index, byte value) => [.. Version1[..index], value, .. Version1[(index + 1)..]];

        static byte[] Resealed(byte[] state) =>
            [.. state[..^4], .. BitConverter.GetBytes(~state[..^4].Aggregate(uint.MaxValue, BitOperations.Crc32C))];
    }

    [Fact]
    public void ShowingAndSavingAllocateNothing()
    {
        var values = new ParameterValues();
        Span<char> text = stackalloc char[ParameterText.MostChars];
        for (int pass = 0; pass < 2; pass++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            bool isSaved = SavedState.TrySave(values, default(Sink));
            foreach (var parameter in ParameterTable.All)
            {
                parameter.Format(parameter.Most - 1, withUnit: true, text);
            }

            Assert.True(isSaved && (pass == 0 || GC.GetAllocatedBytesForCurrentThread() == before));
        }
    }

    private readonly struct Sink : IHostStream
    {
        public long Transfer(Span<byte> bytes) => bytes.Length;
    }
}
