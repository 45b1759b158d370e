using System.Runtime.InteropServices;
using System.Text;
using RealtimePitch.Midi;
using RealtimePitch.Shared;

namespace RealtimePitch.Devices.RtMidi;

/// <summary>
/// A thin binding of rtmidi_c.h, from version 5 on. Making, opening, listing and freeing need a <see cref="DriverScope"/>.
/// </summary>
internal sealed unsafe class RtMidiClient
{
    private const int MostNameBytes = 512;

    // For the messages that come before a callback is set, of which there are none.
    private const int InputQueueLength = 16;

    private static readonly nint Library = NativeModule.TryLoad("rtmidi", 7, 6);

    // The wrapper is a struct of pointers, the client first, then the flag "ok". The change that brought this function added a
    // third pointer, under the same soname. The error text after the flag may dangle, and must not be read.
    private static readonly int PointersBeforeOk =
        Library != 0 && NativeLibrary.TryGetExport(Library, "rtmidi_set_error_callback", out _) ? 3 : 2;

    // A client of each direction, without a port, through which the system's ports are watched.
    private static readonly Lazy<RtMidiClient?[]> Watchers = new(() =>
    {
        using var scope = DriverScope.Enter();
        var system = OperatingSystem.IsMacOS() ? MidiSystem.CoreMidi : MidiSystem.Alsa;
        return [TryCreate(system, isInput: true, "rtpitch-watch"), TryCreate(system, isInput: false, "rtpitch-watch")];
    });

    private readonly nint* wrapper;
    private readonly string prefix;
    private readonly delegate* unmanaged<nint*, byte*, int, int> send;
    private readonly Action runSurvey;
    private string? surveyedFor;
    private PortSurvey survey;

    private RtMidiClient(nint* wrapper, string prefix)
    {
        this.wrapper = wrapper;
        (this.prefix, runSurvey) = (prefix, RunSurvey);
        send = (delegate* unmanaged<nint*, byte*, int, int>)Export("rtmidi_out_send_message");
    }

    public static bool IsInstalled => Library != 0;

    private bool IsOk => *(byte*)(wrapper + PointersBeforeOk) != 0;

    /// <summary>A client of the system, or null where that or RtMidi is not available. ALSA's tools find it by its name.</summary>
    public static RtMidiClient? TryCreate(MidiSystem system, bool isInput, string name = "rtpitch") =>
        IsInstalled ? RtMidiThread.Run(() => Create(system, isInput, name)) : null;

    /// <summary>Changes with the system's ports. Makes no garbage after its first call.</summary>
    public static int Fingerprint() => HashCode.Combine(Watchers.Value[0]?.Survey(), Watchers.Value[1]?.Survey());

    public List<string> ListPorts() => RtMidiThread.Run(() => Enumerable.Range(0, Math.Max(0, Call("rtmidi_get_port_count")))
        .Select(index => NameOf(index, stackalloc char[MostNameBytes]).ToString()).ToList());

    /// <summary>Any thread; makes no garbage.</summary>
    public PortSurvey Survey(string? wanted = null)
    {
        using var scope = DriverScope.Enter();
        surveyedFor = wanted;
        RtMidiThread.Run(runSurvey);
        return survey;
    }

    /// <summary>Has an input's messages handed to a callback. System exclusive, clock and active sensing are left out.</summary>
    public void Listen(delegate* unmanaged<double, byte*, nuint, nint, void> callback, nint argument) =>
        ((delegate* unmanaged<nint*, void*, nint, void>)Export("rtmidi_in_set_callback"))(wrapper, callback, argument);

    public bool TryOpenVirtual(string name) => RtMidiThread.Run(() =>
    {
        fixed (byte* text = Encoding.UTF8.GetBytes(name + '\0'))
        {
            ((delegate* unmanaged<nint*, byte*, void>)Export("rtmidi_open_virtual_port"))(wrapper, text);
        }

        return IsOk;
    });

    /// <summary>Connects a new port of ours to an existing one.</summary>
    public bool TryConnect(string theirs, string ours) => RtMidiThread.Run(() =>
    {
        int index = ListPorts().IndexOf(theirs);
        if (index < 0)
        {
            return false;
        }

        fixed (byte* text = Encoding.UTF8.GetBytes(ours + '\0'))
        {
            ((delegate* unmanaged<nint*, int, byte*, void>)Export("rtmidi_open_port"))(wrapper, index, text);
        }

        return IsOk;
    });

    public bool TrySend(MidiMessage message)
    {
        byte* bytes = stackalloc byte[] { message.Status, message.Data1, message.Data2 };
        return send(wrapper, bytes, message.Length) == 0;
    }

    public void Free() => RtMidiThread.Run(() => ((delegate* unmanaged<nint*, void>)Export($"{prefix}_free"))(wrapper));

    private static RtMidiClient? Create(MidiSystem system, bool isInput, string clientName)
    {
        fixed (byte* name = Encoding.UTF8.GetBytes(clientName + '\0'))
        {
            string prefix = isInput ? "rtmidi_in" : "rtmidi_out";
            nint create = Export($"{prefix}_create");
            nint* made = isInput ? ((delegate* unmanaged<int, byte*, int, nint*>)create)((int)system, name, InputQueueLength)
                : ((delegate* unmanaged<int, byte*, nint*>)create)((int)system, name);
            var client = new RtMidiClient(made, prefix);
            if (client.IsOk && client.Call($"{prefix}_get_current_api") == (int)system)
            {
                return client;
            }

            client.Free();
            return null;
        }
    }

    private static nint Export(string name) => NativeLibrary.GetExport(Library, name);

    private int Call(string function) => ((delegate* unmanaged<nint*, int>)Export(function))(wrapper);

    private void RunSurvey()
    {
        Span<char> name = stackalloc char[MostNameBytes];
        survey = default;
        for (int index = 0, count = Call("rtmidi_get_port_count"); index < count; index++)
        {
            survey = survey.With(NameOf(index, name), surveyedFor);
        }
    }

    private ReadOnlySpan<char> NameOf(int index, Span<char> text)
    {
        byte* name = stackalloc byte[MostNameBytes];
        int size = MostNameBytes;
        int length = ((delegate* unmanaged<nint*, int, byte*, int*, int>)Export("rtmidi_get_port_name"))(wrapper, index, name, &size);
        return text[..Encoding.UTF8.GetChars(new ReadOnlySpan<byte>(name, Math.Clamp(length, 0, MostNameBytes - 1)), text)];
    }
}
