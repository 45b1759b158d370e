using System.Globalization;
using System.Text.Json;
using RealtimePitch.Devices;
using RealtimePitch.Monitor;
using RealtimePitch.Realtime.Pipeline;
using RealtimePitch.Realtime.Sources;
using RealtimePitch.Shared;

namespace RealtimePitch.Cli.Live;

/// <summary>What the command line said of the MIDI port.</summary>
/// <param name="OwnPort">The name of the program's own.</param>
/// <param name="ConnectedPort">The existing port that the run began with, if any.</param>
/// <param name="MidiSystem">The only system to use, if one was named.</param>
internal sealed record PortChoice(string OwnPort = "rtpitch", string? ConnectedPort = null, MidiSystem? MidiSystem = null);

/// <summary>
/// The page's choice of input, channel, buffer and MIDI port. Only what the drivers list can be chosen, so no text from the page
/// reaches a driver. A wrong choice is a <see cref="FormatException"/>, and changes nothing.
/// </summary>
internal sealed class Routing(LivePipeline pipeline, PortChoice ports)
{
    private const string NoPort = "none";
    private const string OwnPort = "own";

    /// <summary><see cref="NoPort"/>, <see cref="OwnPort"/>, or an existing port's title.</summary>
    private volatile string port = pipeline.Health.PortState == LinkState.None ? NoPort : ports.ConnectedPort ?? OwnPort;

    private DeviceSource Input => pipeline.Input ?? throw new FormatException("this run listens to a recording or a pipe, not to a device");

    public void ChooseInput(string title)
    {
        var (choice, devices) = (Input.Choice, AudioDevices.ListInputs());
        int index = devices.FindIndex(device => device.Title == title);
        var chosen = index >= 0 ? devices[index] : throw new FormatException($"there is no input {Spelling.Quote(title)}");

        // An index is good only until the list changes, so it is the last resort.
        bool isNameClear = devices.Count(device => device.Name == chosen.Name) == 1 && !chosen.Name.All(char.IsAsciiDigit);
        bool lacksChannels = chosen.Channels > 0 && choice.Channels.Max() > chosen.Channels;
        Input.Choose(choice with
        {
            Device = isNameClear ? chosen.Name : index.ToString(CultureInfo.InvariantCulture),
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
        pipeline.ChoosePort(choice switch
        {
            NoPort => null,
            OwnPort => MidiPorts.VirtualOpener(ports.OwnPort, ports.MidiSystem),
            _ when MidiPorts.List(ports.MidiSystem).Find(listed => TitleOf(listed) == choice) is { } existing =>
                MidiPorts.ExistingOpener(existing.PlainName, existing.System),
            _ => throw new FormatException($"there is no MIDI port {Spelling.Quote(choice)}"),
        });
        port = choice;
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
        json.WriteEndObject();
    }

    /// <summary>What there is to choose from now. Why a list is empty shows in the health.</summary>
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
        json.WriteString("ownPort", OperatingSystem.IsWindows() ? "The loopback port" : $"Its own: {ports.OwnPort}");
        json.WriteTexts("ports", ListOrNone(() => MidiPorts.List(ports.MidiSystem)).Select(TitleOf));
    }

    private static string TitleOf(MidiDestination listed) => $"{listed.PlainName} ({MidiPorts.Title(listed.System)})";

    private static int WholeNumber(string what, string text) => int.TryParse(text, CultureInfo.InvariantCulture, out int number)
        ? number
        : throw new FormatException($"{what} is a whole number, not {Spelling.Quote(text)}");

    private static List<T> ListOrNone<T>(Func<List<T>> list)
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
}
