using System.Globalization;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Files;
using RealtimePitch.Files.Outputs;
using RealtimePitch.Monitor.Link;
using RealtimePitch.Monitor.Web;
using RealtimePitch.Shared;

namespace RealtimePitch.Monitor;

/// <summary>What the page can do to the player: settings, routing, mutes and panic.</summary>
internal sealed class ControlsPart(Player player) : MonitorPart
{
    public static int ParseStream(string value) =>
        int.TryParse(value, CultureInfo.InvariantCulture, out int stream) && stream is >= 1 and <= EngineOptions.MaxStreams
            ? stream
            : throw new FormatException($"a stream is from 1 to {EngineOptions.MaxStreams}, not {Spelling.Quote(value)}");

    public override void WriteHello(Utf8JsonWriter json)
    {
        json.WriteTexts("presets", Settings.PresetNames);
        json.WriteTexts("colours", StreamColours.All);
        json.WriteTexts("scales", Scale.ModeNames);
    }

    public override Action<string>? Control(string name) => name switch
    {
        // Panic waits for no slow driver or disk.
        "panic" => _ => player.Tell(Order.Panic),
        "mute" or "unmute" => stream => Mute(stream == "all" ? 0 : ParseStream(stream), name == "mute"),
        "clear-dropouts" => _ => player.Ask(Order.ClearDropOuts),
        "input" => Choose(Order.Input),
        "channel" => Choose(Order.Channel),
        "buffer" => Choose(Order.Buffer),
        "port" => Choose(Order.Port),
        "control-port" => Choose(Order.ControlPort),
        _ when SettingTable.All.Any(setting => setting.Key == name) => value => player.Change(now => now.With(name, value)),
        _ => null,
    };

    public override RequestDelegate? Route(string method, string path) => (method, path) switch
    {
        ("GET", "settings.json") => context =>
            context.Response.SendDownload("rtpitch-settings.json", Responses.Json, Encoding.UTF8.GetBytes(player.Settings.ToConfig())),
        ("GET", "choices.json") => context => context.Response.SendJson(WriteChoices),
        _ => null,
    };

    private Action<string> Choose(Order order) => choice => player.Ask(order, fields => fields.PutText(choice));

    private void Mute(int stream, bool isMuted) => player.Ask(Order.Mute, fields => fields.Put(stream).Put(isMuted));

    /// <summary>What there is to choose from: devices and saved settings.</summary>
    private void WriteChoices(Utf8JsonWriter json)
    {
        json.WriteMembersOf(player.Ask(Order.ListChoices, fields => fields.PutText("")));
        (string[] names, string? problem) = ([], null);
        try
        {
            names = player.Saved.Names();
        }
        catch (UsageException error)
        {
            problem = error.Message;
        }

        json.WriteTexts("saved", names);
        json.WriteString("savedProblem", problem);
    }
}
