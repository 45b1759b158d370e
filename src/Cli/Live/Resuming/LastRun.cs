using System.Text;
using System.Text.Json;
using RealtimePitch.Devices;
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Files.Decoding;
using RealtimePitch.Realtime.Pedals;
using RealtimePitch.Shared;

namespace RealtimePitch.Cli.Live.Resuming;

/// <summary>What <c>--resume</c> remembers, and its JSON. A member that is missing or null there is as on a first run.</summary>
internal sealed record LastRun
{
    private const int Version = 1;

    public string? Device { get; init; }

    public IReadOnlyList<int>? Channels { get; init; }

    public int? BufferFrames { get; init; }

    public PortChoice Ports { get; init; } = new();

    public CurrentPatch? Patch { get; init; }

    public Settings? Settings { get; init; }

    /// <exception cref="FormatException">The message says what is wrong.</exception>
    public static LastRun Parse(byte[] json)
    {
        try
        {
            var file = JsonElement.Parse(json, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            return Member(file, "version")?.ToString() is "1" or "1.0"
                ? Checked(From(file))
                : throw new FormatException($"this release reads version {Version}, not {Spelling.Quote($"{Member(file, "version")}")}");
        }
        catch (JsonException error)
        {
            throw new FormatException($"line {error.LineNumber + 1}: not valid JSON");
        }
        catch (InvalidOperationException)
        {
            throw new FormatException("a value in it is of the wrong kind");
        }
    }

    public void Write(Stream file)
    {
        using var json = new Utf8JsonWriter(file, new() { Indented = true });
        json.WriteStartObject();
        json.WriteNumber("version", Version);
        json.WriteString("device", Device);
        json.WritePropertyName("channels");
        json.WriteRawValue(Channels is null ? "null" : $"[{string.Join(", ", Channels)}]");
        json.WritePropertyName("buffer");
        json.WriteRawValue(BufferFrames is null ? "null" : $"{BufferFrames}");
        json.WriteString("port", Ports.Own);
        json.WriteString("connect", Ports.Connected);
        json.WriteBoolean("noPort", Ports.IsOff);
        json.WriteString("control", Ports.Control);
        json.WriteString("midiSystem", Ports.System?.ToString().ToLowerInvariant());
        json.WriteString("patch", Patch?.Name);
        json.WriteNumber("patchPlace", Patch?.Place ?? -1);
        json.WriteBoolean("patchEdited", Patch?.IsEdited ?? false);
        json.WritePropertyName("settings");
        json.WriteRawValue(Settings?.ToConfig().TrimEnd().ReplaceLineEndings("\n  ") ?? "null");
        json.WriteEndObject();
    }

    private static JsonElement? Member(JsonElement file, string name) =>
        file.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;

    private static string? Name(JsonElement file, string name) =>
        Member(file, name)?.GetString() is { } text && !string.IsNullOrWhiteSpace(text) ? text : null;

    private static LastRun From(JsonElement file) => new()
    {
        Device = Name(file, "device"),
        Channels = Member(file, "channels")?.EnumerateArray().Select(channel => channel.GetInt32()).ToArray(),
        BufferFrames = Member(file, "buffer")?.GetInt32(),
        Ports = new()
        {
            Own = Name(file, "port"),
            Connected = Name(file, "connect"),
            IsOff = Member(file, "noPort")?.GetBoolean() ?? false,
            Control = Name(file, "control"),
            System = Name(file, "midiSystem") is { } system ? PortOptions.SystemNamed(system) : null,
        },
        Patch = Name(file, "patch") is { } patch
            ? new(patch, Member(file, "patchPlace")?.GetInt32() ?? -1, Member(file, "patchEdited")?.GetBoolean() ?? false)
            : null,
        Settings = Member(file, "settings") is { } config ? Settings.FromConfig(Encoding.UTF8.GetBytes(config.GetRawText())) : null,
    };

    private static LastRun Checked(LastRun run) =>
        run.BufferFrames is < StreamRequest.LeastBufferFrames or > StreamRequest.MostBufferFrames
            ? throw new FormatException("its buffer is out of range")
        : run.Channels is { } channels
            && (channels.Count is 0 or > EngineOptions.MaxStreams || channels.Any(channel => channel is < 1 or > AudioFile.MaxChannels))
            ? throw new FormatException("its channels are out of range")
        : run;
}
