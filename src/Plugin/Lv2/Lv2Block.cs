using RealtimePitch.Plugin.Parameters;
using RealtimePitch.Plugin.Processing;
using RealtimePitch.Plugin.Takes;

namespace RealtimePitch.Plugin.Lv2;

/// <summary>One block's audio and atom ports.</summary>
internal unsafe ref struct Lv2Block(Lv2Instance instance) : IHostBlock
{
    // The host announces the buffer's capacity as the size of the atom in it. Hosts differ on whether that counts the atom's
    // header, so the smaller reading is taken.
    private AtomSequence sequence = new(
        instance.Locations[Lv2Ports.Midi] is not 0 and var midi ? new Span<byte>((byte*)midi, Math.Max(0, *(int*)midi)) : [],
        instance.Uris);

    private ControlPort control = new((byte*)instance.Locations[instance.Ports.Control], instance.Uris);

    public readonly bool TakesEvents => instance.Locations[Lv2Ports.Midi] != 0;

    public readonly Transport? Transport => TransportAt(instance.Ports.Position) ?? TransportAt(instance.Ports.Control);

    public readonly AudioBlock Audio(int frames) => new(
        frames,
        (float*)instance.Locations[Lv2Ports.Input],
        instance.Ports.IsStereo ? (float*)instance.Locations[Lv2Ports.RightInput] : null,
        (float*)instance.Locations[Lv2Ports.Output],
        instance.Ports.IsStereo ? (float*)instance.Locations[Lv2Ports.RightOutput] : null);

    public readonly bool UsesNoteExpression(bool isWanted) => false;

    public int ApplyChanges(int frame, Controls controls) => control.ApplyMidi(frame, controls);

    public bool TrySend(int frame, in OutputEvent output) => sequence.TryAppend(frame, output.Message);

    public readonly void Announce(int frame, Parameter control, double value) => instance.Recall((int)value);

    private readonly Transport? TransportAt(int port) =>
        new ControlPort((byte*)instance.Locations[port], instance.Uris).FindTransport(instance.Processor.SampleRateHz);
}
