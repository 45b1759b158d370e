using System.Text.RegularExpressions;
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;

namespace RealtimePitch.Plugin.Tests;

public sealed class PluginInstanceTests
{
    private const int RateHz = 44_100;

    private static readonly AtomTypes Types = new(Sequence: 7, MidiEvent: 9);
    private static readonly Controls Usual = Controls.Read([0, 0.5f, 1, 0, 0, 1]);
    private static readonly int[] Triad = [60, 64, 67];
    private static readonly float[] Chord = Synth.Render(RateHz, 1.5, Triad.Select(key => new Tone(key, 0.1, 0.8)));

    private readonly PluginInstance plugin = new(RateHz);
    private readonly List<(long Frame, int Status, int Key)> sent = [];
    private long frames;

    public PluginInstanceTests() => plugin.Activate();

    private int Sounding => sent.Count(message => message.Status >> 4 == 9) - sent.Count(message => message.Status >> 4 == 8);

    [Theory]
    [InlineData(1)]
    [InlineData(63)]
    [InlineData(8192)]
    public void EveryMessageLandsOnTheSampleThatDecidedIt(int blockFrames)
    {
        var engine = new PitchEngine();
        engine.Prepare(RateHz, 4096, Settings.FromPreset("general").Engine);
        var expected = Chord.Chunk(4096).SelectMany(block => engine.Process(block).ToArray())
            .Where(note => note.Kind is NoteEventKind.On or NoteEventKind.Off)
            .Select(note => ((long)Math.Round(note.SentSeconds * RateHz) - 1, note.Kind == NoteEventKind.On ? 0x90 : 0x80, note.Key));
        Run(Chord, Usual, blockFrames);
        Assert.Equal(6, sent.Count);
        Assert.Equal(expected, sent);
    }

    [Theory]
    [InlineData(0, 3)]
    [InlineData(1, 0.7f)]
    [InlineData(2, 0)]
    [InlineData(3, 3)]
    [InlineData(4, 2)]
    [InlineData(5, 0)]
    public void AnyChangeOfAControlReleasesTheNotes(int port, float value)
    {
        Run(Chord.AsSpan(0, RateHz / 2), Usual);
        Assert.Equal(3, Sounding);
        float[] ports = [0, 0.5f, 1, 0, 0, 1];
        ports[port] = value;
        Run([0], Controls.Read(ports));
        Assert.Equal(0, Sounding);
    }

    [Fact]
    public void NotesLeftByADeactivationAreReleasedFirstAndTimesStayExact()
    {
        Run(Chord.AsSpan(0, RateHz / 2), Usual);
        var firstOns = sent.ToList();
        plugin.Activate();
        Run(Chord.AsSpan(0, RateHz / 2), Usual);
        Assert.All(sent[3..6], message => Assert.Equal((RateHz / 2, 0x80), (message.Frame, message.Status)));
        Assert.Equal(firstOns.Select(on => on with { Frame = on.Frame + (RateHz / 2) }), sent[6..]);
    }

    [Fact]
    public void ABufferForOneEventDelaysMessagesButLosesNone()
    {
        Run([.. Chord, .. new float[3 * RateHz]], Usual with { Mode = MidiMode.Mpe }, blockFrames: 512, bufferBytes: 40);
        Assert.Equal(Triad, sent.Where(message => message.Status >> 4 == 9).Select(message => message.Key).Order());
        Assert.Equal(0, Sounding);
    }

    [Fact]
    public void NoValueOfAnyControlMakesRunThrowOrAllocate()
    {
        float[] values = [0, 1, 2, 3, 4, 5, 6, 7, 15, 0.5f, -1, 1e30f, float.NaN, float.NegativeInfinity];
        var (ports, buffer) = (new float[Controls.Count], new byte[4096]);
        Sweep(new(1));
        var random = new Random(2);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Sweep(random);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);

        void Sweep(Random choices)
        {
            for (int i = 0; i < 100; i++)
            {
                choices.GetItems(values, ports.AsSpan());
                var output = new AtomSequence(buffer.AsSpan(0, choices.Next(buffer.Length)), Types);
                plugin.Run(Chord.AsSpan(RateHz / 10, choices.Next(RateHz / 5)), Controls.Read(ports), ref output);
            }
        }
    }

    [Fact]
    public void TheMetadataNamesEveryChoiceInOrder()
    {
        string metadata = File.ReadAllText(Path.Combine(Repository.Root, "src/Plugin/Bundle/rtpitch.ttl"));
        var labels = Regex.Matches(metadata, "rdfs:label \"(.+?)\"").Select(match => match.Groups[1].Value);
        var choices = Enumerable.Range(0, 3).Select(i => Controls.Read([i, i, i, i, i, i])).ToList();
        string[] expected = [.. Settings.PresetNames, .. choices.Select(c => $"{c.Latency}"), .. choices.Select(c => $"{c.Mode}")];
        Assert.Equal(expected, labels, StringComparer.OrdinalIgnoreCase);
    }

    private void Run(ReadOnlySpan<float> samples, Controls controls, int blockFrames = 256, int bufferBytes = 4096)
    {
        var buffer = new byte[bufferBytes];
        for (int first = 0; first < samples.Length; first += blockFrames)
        {
            int count = Math.Min(blockFrames, samples.Length - first);
            var output = new AtomSequence(buffer, Types);
            plugin.Run(samples.Slice(first, count), controls, ref output);
            Assert.Equal(Types.Sequence, BitConverter.ToUInt32(buffer, 4));
            for (int at = 16; at < 8 + BitConverter.ToInt32(buffer, 0); at += 24)
            {
                Assert.InRange(BitConverter.ToInt64(buffer, at), 0, count - 1);
                Assert.Equal(Types.MidiEvent, BitConverter.ToUInt32(buffer, at + 12));
                sent.Add((frames + BitConverter.ToInt64(buffer, at), buffer[at + 16], buffer[at + 17]));
            }

            frames += count;
        }
    }
}
