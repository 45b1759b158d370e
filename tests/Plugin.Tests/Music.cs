using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Midi;
using RealtimePitch.Plugin.Tests.Hosts;

namespace RealtimePitch.Plugin.Tests;

/// <summary>Test signals, and what the engine makes of them with no plugin around it.</summary>
internal static class Music
{
    public const int RateHz = Host.RateHz;

    public static readonly float[] Chord =
        Synth.Render(RateHz, 1.2, new Tone(60, 0.1, 0.7), new Tone(64, 0.1, 0.7), new Tone(67, 0.1, 0.7));

    /// <summary>The chord, cut off while it sounds.</summary>
    public static ReadOnlySpan<float> HeldChord => Chord.AsSpan(0, RateHz * 4 / 10);

    /// <summary>An A3 that is then bent up by a semitone and a half.</summary>
    public static float[] Bend { get; } = RenderBend();

    /// <summary>The MIDI of a bare engine and encoder under settings spelled as on the command line, one sample at a time.</summary>
    public static List<Sent> Reference(
        float[] audio, int rateHz = RateHz, string preset = "general", params (string Key, string Value)[] flags)
    {
        var settings = flags.Aggregate(Settings.FromPreset(preset), (so, flag) => so.With(flag.Key, flag.Value));
        var (engine, encoder, sent) = (new PitchEngine(), new MidiEncoder(), new List<Sent>());
        engine.Prepare(rateHz, 1, settings.Engine);
        Add(0, encoder.Start(MidiLayout.For(settings.Values)));
        for (int frame = 0; frame < audio.Length; frame++)
        {
            long hops = engine.HopCount;
            foreach (var note in engine.Process(audio.AsSpan(frame, 1)))
            {
                Add(frame, encoder.Encode(note));
            }

            Add(frame, engine.HopCount > hops ? encoder.EndHop() : []);
        }

        Assert.Contains(sent, message => message.Kind == Sent.On);
        return sent;

        void Add(int frame, ReadOnlySpan<MidiMessage> messages) =>
            sent.AddRange(messages.ToArray().Select(m => new Sent(frame, m.Status & 0xF0, m.Status & 15, m.Data1, m.Data2)));
    }

    public static List<Sent> Notes(this List<Sent> events) => events.FindAll(sent => sent.Kind is Sent.On or Sent.Off);

    private static float[] RenderBend()
    {
        float[] samples = new float[RateHz * 3 / 2];
        double phase = 0;
        for (int i = 0; i < RateHz; i++)
        {
            phase += Math.Tau * Synth.Hz(57 + (1.5 * Math.Clamp(((double)i / RateHz - 0.4) / 0.3, 0, 1))) / RateHz;
            samples[i] = (float)(Math.Min(1, (RateHz - i) / 500.0) * Enumerable.Range(1, 8).Sum(h => 0.1 / h * Math.Sin(h * phase)));
        }

        return samples;
    }
}
