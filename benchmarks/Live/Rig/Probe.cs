using System.Globalization;
using System.Runtime.InteropServices;

namespace RealtimePitch.Live.Rig;

/// <summary>A MIDI message as it reached the probe, in seconds of JACK's clock since the probe began to play.</summary>
public sealed record Received(double Seconds, int Status, int Data1, int Data2)
{
    public int Channel => (Status & 15) + 1;

    public int Kind => Status & 0xF0;

    public bool IsOn => Kind == 0x90 && Data2 > 0;

    public bool IsOff => Kind == 0x80 || (Kind == 0x90 && Data2 == 0);

    public bool IsAllNotesOff => Kind == 0xB0 && Data1 == 123;

    public bool IsBendCentre => this is { Kind: 0xE0, Data1: 0, Data2: 64 };
}

/// <summary>Drives a <see cref="ProbeClient"/> in a process of its own, since a process can use only one JACK server.</summary>
public sealed class Probe
{
    /// <summary>The name under which the probe's outputs are an audio device.</summary>
    public const string Device = "probe";

    public const string MidiInput = "listener:in";

    /// <summary>An audio input, for <see cref="SoundOnsets"/>.</summary>
    public const string Ear = "listener:ear";

    public const string SynthOutput = "rtpitch-audio:out_0";

    /// <summary>A MIDI output, for <see cref="Send"/>.</summary>
    public const string Pedals = "probe:pedals";

    private int connections;

    public Probe(AudioRig rig, float[] interleaved, int channels = 1, int repeats = 1)
    {
        string audio = rig.PathOf($"{Guid.NewGuid():N}.f32");
        File.WriteAllBytes(audio, MemoryMarshal.AsBytes(interleaved.AsSpan()));
        Process = rig.StartOwn("probe", audio, $"{channels}", $"{repeats}");
        Process.Await("the probe", () => Process.Output.Contains("ready"));
    }

    public Child Process { get; }

    public bool HasPlayed => Process.Output.Contains("played");

    /// <summary>The cycles that had audio in them, once it has all been played.</summary>
    public long PlayedCycles => long.Parse(Lines("cycles ").Single()["cycles ".Length..], CultureInfo.InvariantCulture);

    /// <summary>The server's period, as the probe last saw it.</summary>
    public int PeriodFrames => int.Parse(Lines("period ").LastOrDefault("period 0")["period ".Length..], CultureInfo.InvariantCulture);

    public List<Received> Messages => [.. Lines("midi ").Select(Parse)];

    /// <summary>The status of the message at which each stall began.</summary>
    public List<int> Stalls => [.. Lines("stall ").Select(line => Parse(line).Data1)];

    public List<Received> NoteOns => Messages.FindAll(message => message.IsOn);

    /// <summary>When a sound came to the ear after a silence, on the messages' clock.</summary>
    public List<double> SoundOnsets => [.. Lines("sound ").Select(line => Parse(line).Seconds)];

    /// <summary>The notes that a synth would still be playing.</summary>
    public List<Received> Sounding
    {
        get
        {
            List<Received> sounding = [];
            foreach (var message in Messages)
            {
                if (message.IsOn)
                {
                    sounding.Add(message);
                }
                else if (message.IsOff && sounding.Find(on => on.Channel == message.Channel && on.Data1 == message.Data1) is { } on)
                {
                    sounding.Remove(on);
                }
            }

            return sounding;
        }
    }

    /// <summary>Connects two ports as soon as both exist.</summary>
    public void Connect(string source, string destination = MidiInput)
    {
        Process.Input.WriteLine($"{source}\t{destination}");
        connections++;
        Process.Await($"{source} and {destination}", () => Process.Output.Count(line => line == "connected") == connections);
    }

    /// <summary>Sends messages in hexadecimal, such as "B0407F C005", whether or not they are well formed.</summary>
    public void Send(string messages) => Process.Input.WriteLine($"send {messages}");

    /// <summary>Makes the listener late at each long note's end and each bend's return.</summary>
    public void Stall(int milliseconds) => Process.Input.WriteLine($"stall {milliseconds}");

    /// <summary>Puts <see cref="CycleStamps"/> in the audio.</summary>
    public void Stamp() => Process.Input.WriteLine("stamp");

    public void Play() => Process.Input.WriteLine("play");

    public void PlayToEnd()
    {
        Play();
        Process.Await("the end of the audio", () => HasPlayed);
    }

    /// <summary>Ends the probe, and returns its report of how punctually the server called it.</summary>
    public string Finish()
    {
        Process.Input.Close();
        Process.AwaitExit();
        return Process.Output.Last();
    }

    private IEnumerable<string> Lines(string start) => Process.Output.Where(line => line.StartsWith(start, StringComparison.Ordinal));

    private static Received Parse(string line)
    {
        double[] fields = [.. line.Split(' ').Skip(1).Select(field => double.Parse(field, CultureInfo.InvariantCulture))];
        return new(fields[0], (int)fields[1], (int)fields[2], (int)fields[3]);
    }
}
