using System.Globalization;
using System.Text.Json;
using RealtimePitch.Devices;
using RealtimePitch.Monitor;
using RealtimePitch.Realtime.Pipeline;
using RealtimePitch.Realtime.Sources;
using RealtimePitch.Shared;

namespace RealtimePitch.Cli.Live;

/// <summary>
/// The page's choice of input, channel, buffer and MIDI ports. Only what the drivers list can be chosen, so no text from the page
/// reaches a driver. A wrong choice is a <see cref="FormatException"/>, and changes nothing.
/// </summary>
internal sealed class Routing(LivePipeline pipeline, PortChoice first)
{
    private const string NoPort = "none";
    private const string OwnPort = "own";

    /// <summary><see cref="NoPort"/>, <see cref="OwnPort"/>, or an existing port's title.</summary>
    private volatile string port = pipeline.Health.PortState == LinkState.None ? NoPort : first.Connected ?? OwnPort;
    private volatile string control = first.Control ?? NoPort;

    /// <summary>Those last asked for.</summary>
    public PortChoice Ports { get; private set; } = first;

    private string OwnName => Ports.Own ?? PortChoice.UsualName;

    private DeviceSource Input => pipeline.Input ?? throw new FormatException("this run listens to a recording or a pipe, not to a device");

    /// <summary>How to ask for a listed input again. An index is good only until the list changes, so it is the last resort.</summary>
    public static string NameOf(List<AudioDevice> devices, int index) =>
        devices[index].Name is var name && devices.Count(device => device.Name == name) == 1 && !name.All(char.IsAsciiDigit)
            ? name
            : index.ToString(CultureInfo.InvariantCulture);

    /// <summary>Why a list is empty shows in the health.</summary>
    public static List<T> ListOrNone<T>(Func<List<T>> list)
    {
        try
        {
            return list();
        }
        catch (DeviceException)
        {
            return [];
        }
    }

    public void ChooseInput(string title)
    {
        var (choice, devices) = (Input.Choice, AudioDevices.ListInputs());
        int index = devices.FindIndex(device => device.Title == title);
        var chosen = index >= 0 ? devices[index] : throw new FormatException($"there is no input {Spelling.Quote(title)}");
        bool lacksChannels = chosen.Channels > 0 && choice.Channels.Max() > chosen.Channels;
        Input.Choose(choice with
        {
            Device = NameOf(devices, index),
            Channels = lacksChannels ? [.. Enumerable.Range(1, choice.Channels.Count)] : choice.Channels,
        });
    }

    public void ChooseChannels(string list)
    {
        int[] channels = [.. list.Split(',').Select(channel => WholeNumber("a channel", channel))];
        if (Input.Device is { Channels: > 0 } device && channels.Max() > device.Channels)
        {
            throw new FormatException($"{device.Title} has no channel {channels.Max()}; it has {device.Channels}");
        }

        Input.Choose(Input.Choice with { Channels = channels });
    }

    public void ChooseBuffer(string frames) => pipeline.BufferFrames = frames == "auto" ? null : WholeNumber("a buffer", frames);

    public void ChoosePort(string choice)
    {
        var existing = choice is NoPort or OwnPort ? null : Listed(MidiPorts.List(Ports.System), choice);
        pipeline.ChoosePort(existing is not null ? MidiPorts.ExistingOpener(existing.PlainName, existing.System)
            : choice == OwnPort ? MidiPorts.VirtualOpener(OwnName, Ports.System)
            : null);
        (port, Ports) = (choice, Ports with { Connected = existing?.PlainName, IsOff = choice == NoPort });
    }

    public void ChooseControl(string choice)
    {
        var existing = choice is NoPort ? null : Listed(MidiInputs.List(Ports.System), choice);
        pipeline.ChooseControl(existing is null ? null : MidiInputs.ExistingOpener(existing.PlainName, existing.System));
        (control, Ports) = (choice, Ports with { Control = existing?.PlainName });
    }

    /// <summary>The choices in force, for a frame. Allocates nothing.</summary>
    public void WriteChosen(Utf8JsonWriter json)
    {
        json.WriteStartObject("routing");
        json.WriteStartArray("channels");
        var channels = pipeline.Input?.Choice.Channels;
        for (int i = 0; i < channels?.Count; i++)
        {
            json.WriteNumberValue(channels[i]);
        }

        json.WriteEndArray();
        json.WriteRounded("buffer", pipeline.BufferFrames ?? double.NaN, 0);
        json.WriteString("port", port);
        json.WriteString("control", control);
        json.WriteEndObject();
    }

    /// <summary>What there is to choose from now.</summary>
    public void WriteChoices(Utf8JsonWriter json)
    {
        json.WriteStartArray("inputs");
        foreach (var device in pipeline.Input is null ? [] : ListOrNone(AudioDevices.ListInputs))
        {
            json.WriteStartObject();
            json.WriteString("title", device.Title);
            json.WriteNumber("channels", device.Channels);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteString("ownPort", OperatingSystem.IsWindows() ? "The loopback port" : $"Its own: {OwnName}");
        json.WriteTexts("ports", ListOrNone(() => MidiPorts.List(Ports.System)).Select(TitleOf));
        json.WriteTexts("controlPorts", ListOrNone(() => MidiInputs.List(Ports.System)).Select(TitleOf));
    }

    private static string TitleOf(MidiDestination listed) => $"{listed.PlainName} ({MidiPorts.Title(listed.System)})";

    private static MidiDestination Listed(List<MidiDestination> ports, string title) =>
        ports.Find(listed => TitleOf(listed) == title) ?? throw new FormatException($"there is no MIDI port {Spelling.Quote(title)}");

    private static int WholeNumber(string what, string text) => int.TryParse(text, CultureInfo.InvariantCulture, out int number)
        ? number
        : throw new FormatException($"{what} is a whole number, not {Spelling.Quote(text)}");
}
