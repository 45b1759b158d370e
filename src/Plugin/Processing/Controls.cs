using RealtimePitch.Dsp.Presets;
using RealtimePitch.Midi;
using RealtimePitch.Plugin.Parameters;

namespace RealtimePitch.Plugin.Processing;

/// <summary>What the host changes during a block: the parameters, and through the MIDI input the pedals and the preset.</summary>
internal sealed class Controls
{
    public const byte SustainController = 64;
    public const byte FreezeController = 66;

    private const byte ResetController = 121;

    private bool hasRecalled;

    public ParameterValues Values { get; } = new();

    public (bool Sustain, bool Freeze) Pedals { get; set; }

    /// <summary>Whether a message, on any channel, means anything here. A block is not cut for one that does not.</summary>
    public static bool Heeds(MidiMessage message) => (MidiStatus)(message.Status & 0xF0) switch
    {
        MidiStatus.Control => message is { Data1: SustainController or FreezeController or ResetController, Data2: < 128 },
        MidiStatus.Program => message.Data1 < Settings.PresetNames.Count,
        _ => false,
    };

    /// <summary>Takes a message that it <see cref="Heeds"/>.</summary>
    public void Take(MidiMessage message)
    {
        if ((MidiStatus)(message.Status & 0xF0) == MidiStatus.Program)
        {
            hasRecalled |= Values[ParameterId.Preset] != message.Data1;
            Values[ParameterId.Preset] = message.Data1;
            return;
        }

        bool isDown = message.Data2 >= 64;
        Pedals = message.Data1 switch
        {
            SustainController => Pedals with { Sustain = isDown },
            FreezeController => Pedals with { Freeze = isDown },
            _ => default,
        };
    }

    /// <summary>Whether a program change has chosen another preset since the last call, which the host must be told.</summary>
    public bool TakeRecall() => Interlocked.Exchange(ref hasRecalled, false);
}
