using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Files.Outputs;
using RealtimePitch.Plugin.Parameters;
using RealtimePitch.Plugin.Takes;
using RealtimePitch.Plugin.Tests.Hosts;
using static RealtimePitch.Plugin.Tests.Music;

namespace RealtimePitch.Plugin.Tests;

/// <summary>The take's file, as mido reads it.</summary>
public sealed class TakeTests
{
    private static readonly (float, float) Handle = (640, 457), Save = (764, 457), Clear = (836, 457);
    private static readonly float[] Piece = [.. Chord, .. Bend, .. Chord, .. new float[RateHz]];

    public static TheoryData<Format> Formats => NoteTests.Formats;

    [Theory]
    [InlineData("general", false, false)]
    [InlineData("solo", true, true)]
    public void ADraggedTakeHasTheNotesOfTranscribe(string preset, bool isMpe, bool hostStops)
    {
        using var desk = new Desk();
        desk.Host.Set(ParameterId.Preset, Settings.PresetNames.ToList().IndexOf(preset)).Set(ParameterId.MidiMode, isMpe ? 2 : 0);
        desk.Play(Piece);
        desk.Click(Handle);
        desk.View.Press(0);
        desk.View.Move(300, 200);
        Assert.Null(desk.Dragged);
        desk.Play(hostStops ? [] : [0]);
        desk.Draw(1000);

        using var folder = new ScratchFolder();
        var engine = new PitchEngine { ReportsUnsent = true };
        engine.Prepare(RateHz, 4096, Settings.FromPreset(preset).Engine);
        using (var files = OutputFiles.Open(new() { Midi = folder["file.mid"], MidiOptions = new() { IsMpe = isMpe } }, Assert.Fail))
        {
            Array.ForEach([.. Piece.Chunk(4096)], block => files.Consume(engine.Process(block)));
            files.Consume(engine.Flush());
            files.Finish();
        }

        var expected = Mido.Read(folder["file.mid"]);
        Assert.True(expected.Length >= 3);
        Assert.Equivalent(expected, Mido.Read(desk.Dragged!), strict: true);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void NotesKeepTheirPlacesInTheHostsBarsOverAJumpAndAChangeOfTempo(Format format)
    {
        // Bars of 6/8. The transport stands for 1.2 s, rolls from the second quarter at 100, and after 2.4 s from the third at 150.
        const int Part = RateHz * 12 / 10;
        using var folder = new ScratchFolder();
        using var host = Host.Open(format);
        host.Transport = frame => frame < Part ? new(100, 6, 8, double.NaN)
            : frame < 2 * Part ? new(100, 6, 8, 1 + ((frame - Part) * 100.0 / 60 / RateHz))
            : new(150, 6, 8, (2 + ((frame - (2 * Part)) * 150.0 / 60 / RateHz)) % 3);
        host.Play(new float[Part]);
        host.Play(Synth.Render(RateHz, 1.2, new Tone(60, 0.3, 0.3)));
        host.Reset();
        host.Play(Synth.Render(RateHz, 1.6, new Tone(64, 0.6, 0.4)));
        host.Processor.SettleWhileStopped();

        string path = TakeFile.Save(host.Processor.Take, isMpe: false, folder.Root)!;
        var notes = Mido.Read(path);
        Assert.Equal([(60, 100), (64, 100)], notes.Select(note => (note.Key, Math.Round(note.BeatsPerMinute))));
        Assert.Equal(1.5, notes[0].OnsetBeats, tolerance: 0.04);
        Assert.Equal(6.5, notes[1].OnsetBeats, tolerance: 0.04);
        Assert.True(File.ReadAllBytes(path).AsSpan().IndexOf<byte>([0xFF, 0x58, 4, 6, 3]) > 0);
    }

    [Fact]
    public void SavingCutsNoNoteAndClearingCanBeUndone()
    {
        using var desk = new Desk();
        desk.Play(HeldChord);
        var held = desk.Host.Sounding;
        desk.Click(Clear);
        desk.Click(Save);
        Assert.False(Directory.Exists(desk.Takes));

        desk.Click(Clear);
        desk.Play(Chord.AsSpan(HeldChord.Length, 2000));
        desk.View.Move(764, 457);
        desk.View.Press(-5000);
        desk.View.Release();
        desk.Play(Chord.AsSpan(HeldChord.Length + 2000, 2000));
        Assert.Equal(held, desk.Host.Sounding);
        Assert.Equal([60, 64, 67], Mido.Read(Directory.GetFiles(desk.Takes).Single()).Select(note => note.Key).Order());
    }

    [Fact]
    public void AFolderThatCannotBeMadeIsReportedAndTheTakeIsKept()
    {
        using var desk = new Desk();
        desk.Play(Chord);
        File.WriteAllText(desk.Takes, "");
        desk.Click(Save);
        Assert.True(desk.Count(Editor.Theme.Bad, new(330, 490, 550, 30)) > 0);
        File.Delete(desk.Takes);
        desk.Click(Save);
        desk.Click(Save);
        Assert.Single(Directory.GetFiles(desk.Takes));
    }

    [Fact]
    public void TheLastTenMinutesAreKeptAndTwentySavesFitTheHeap()
    {
        // Eight notes a second, four at once, for twelve minutes.
        const int Notes = 8 * 720;
        using var folder = new ScratchFolder();
        using var take = new Take();
        for (int hop = 0; hop < (16 * Notes) + 64; hop++)
        {
            for (int id = Math.Max(1, (hop / 16) - 3); id <= Math.Min(Notes, (hop / 16) + 1); id++)
            {
                int age = hop - (16 * (id - 1)), key = 40 + (id * 7 % 36);
                double now = hop / 128.0;
                var note =
                    new NoteEvent { NoteId = id, Key = key, Pitch = key, Velocity = 80, Stream = 1, TimeSeconds = now, SentSeconds = now };
                take.Add(age == 0 ? [note] : age < 62 ? [note with { Kind = NoteEventKind.Pitch }] : age > 62 ? [] :
                [
                    note with { Kind = NoteEventKind.Off },
                    note with { Kind = NoteEventKind.Settled, TimeSeconds = (id - 1) / 8.0, EndSeconds = now },
                ]);
            }
        }

        take.NowSeconds = 3600;
        string path = TakeFile.Save(take, isMpe: false, folder.Root)!;
        Assert.Equal(4801, Mido.Read(path).Length);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.NotEqual(path, TakeFile.Save(take, isMpe: true, folder.Root));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, (200 << 20) / 20);
    }
}
