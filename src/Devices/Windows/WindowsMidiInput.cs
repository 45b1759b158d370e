using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using NAudio;
using MidiMessage = RealtimePitch.Midi.MidiMessage;

namespace RealtimePitch.Devices.Windows;

/// <summary>An existing input on Windows. NAudio's would make an object of every message.</summary>
[SupportedOSPlatform("windows")]
internal sealed unsafe partial class WindowsMidiInput : IMidiInput
{
    private const uint CallbackIsFunction = 0x30000;
    private const uint Closed = 0x3C2;
    private const uint ShortMessage = 0x3C3;

    private readonly nint handle;
    private readonly CallbackFault fault = new();
    private volatile Action<MidiMessage>? receive;
    private volatile bool isClosed;

    public WindowsMidiInput(int index, string name, Action<MidiMessage> receive)
    {
        (Name, this.receive) = (name, receive);

        // Once open, the handle is never freed: the driver of an unplugged device may refuse to close, and call again.
        var self = GCHandle.Alloc(this);
        if (Open(out handle, index, &OnMessage, GCHandle.ToIntPtr(self), CallbackIsFunction) is not MmResult.NoError and var result)
        {
            self.Free();
            throw new DeviceException($"the MIDI input '{name}' cannot be opened ({result}); is another program using it?");
        }

        _ = Start(handle);
    }

    public string Name { get; }

    public bool CheckAlive()
    {
        fault.ThrowIfAny();
        return !isClosed && WindowsMidiNames.Survey(isInput: true, Name).HasPort;
    }

    public void Dispose()
    {
        receive = null;
        _ = Reset(handle);
        _ = Close(handle);
    }

    [UnmanagedCallersOnly]
    private static void OnMessage(nint handle, uint kind, nint argument, nuint packed, nuint milliseconds)
    {
        var input = (WindowsMidiInput)GCHandle.FromIntPtr(argument).Target!;
        input.isClosed |= kind == Closed;
        if (kind == ShortMessage && input.receive is { } receive)
        {
            try
            {
                ChannelMessages.Deliver(new(&packed, new MidiMessage((byte)packed, 0, 0).Length), receive);
            }
            catch (Exception error)
            {
                input.fault.Keep(error);
            }
        }
    }

    [LibraryImport("winmm", EntryPoint = "midiInOpen")]
    private static partial MmResult Open(
        out nint handle, int index, delegate* unmanaged<nint, uint, nint, nuint, nuint, void> callback, nint argument, uint flags);

    [LibraryImport("winmm", EntryPoint = "midiInStart")]
    private static partial MmResult Start(nint handle);

    [LibraryImport("winmm", EntryPoint = "midiInReset")]
    private static partial MmResult Reset(nint handle);

    [LibraryImport("winmm", EntryPoint = "midiInClose")]
    private static partial MmResult Close(nint handle);
}
