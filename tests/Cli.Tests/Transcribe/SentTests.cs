using System.Runtime.InteropServices;
using System.Text.Json;

namespace RealtimePitch.Cli.Tests.Transcribe;

public sealed class SentTests : TranscribeTest
{
    private const string Reader = """
        import itertools, json, sys, mido
        messages = list(mido.MidiFile(sys.argv[1]))
        times = itertools.accumulate(m.time for m in messages)
        print(json.dumps([[round(time, 4), *m.bytes()] for time, m in zip(times, messages) if not m.is_meta]))
        """;

    [Fact]
    public void NotesLieWhereTheyWereSent()
    {
        File.WriteAllBytes(Scratch["take.wav"], Take);
        Transcribe("take.wav --preset solo --sent sent.mid --notes notes.csv");

        double[][] sent = Messages("sent.mid");
        double[][] ons = [.. sent.Where(message => message[1] == 0x90)], offs = [.. sent.Where(message => message[1] == 0x80)];
        Assert.Equal(Keys, ons.Select(on => (int)on[2]));
        Assert.Equal(Column("notes.csv", "on_sent"), ons.Select(on => on[0]), (a, b) => Math.Abs(a - b) < 2e-4);
        Assert.Equal(Column("notes.csv", "off_sent"), offs.Select(off => off[0]), (a, b) => Math.Abs(a - b) < 2e-4);
    }

    [Fact]
    public void ARecordingGivesWhatALiveRunSends()
    {
        // Cut off in the last note, so that the end of the run has a note and a bend to release.
        float[] audio = Melody[..(int)(2.1 * RateHz)];
        File.WriteAllBytes(Scratch["take.wav"], WavBytes.OfFloats(RateHz, audio));
        Transcribe("take.wav --preset solo --tuning 435 --midi-mode mpe --sent file.mid");
        string call = $"live --input - --rate {RateHz} --format f32 --no-port --preset solo --tuning 435 --midi-mode mpe --sent live.mid";
        using var live = new Tool(Tool.Rtpitch, call.Split(' '), Scratch.Root);
        live.Input.Write(MemoryMarshal.AsBytes(audio.AsSpan()));
        live.Input.Close();
        Assert.Equal(0, live.Wait().ExitCode);

        Assert.Contains(Messages("file.mid"), message => (int)message[1] >> 4 == 0xE && message[2] != 0);
        Assert.Equal(File.ReadAllBytes(Scratch["file.mid"]), File.ReadAllBytes(Scratch["live.mid"]));
    }

    private double[][] Messages(string file) => JsonSerializer.Deserialize<double[][]>(Mido.Run(Reader, Scratch[file]))!;
}
