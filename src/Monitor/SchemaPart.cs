using System.Text.Json;
using RealtimePitch.Dsp.Presets;

namespace RealtimePitch.Monitor;

/// <summary>The table of settings, from which the page makes its controls; page/frame.js describes a row.</summary>
internal sealed class SchemaPart : MonitorPart
{
    /// <summary>A longer list is harder to use than a field.</summary>
    private const int MostOptions = 200;

    public override void WriteHello(Utf8JsonWriter json)
    {
        json.WriteStartArray("schema");
        foreach (var setting in SettingTable.All)
        {
            var number = setting as NumberSetting;
            string kind = KindOf(number);
            json.WriteStartObject();
            json.WriteString("key", setting.Key);
            json.WriteString("label", setting.Label);
            json.WriteString("help", setting.Help);
            json.WriteString("group", setting.Group.ToString().ToLowerInvariant());
            json.WriteString("kind", kind);
            json.WriteTexts("options", kind == "choice" ? OptionsOf(number!) : []);
            json.WriteString("values", setting.Values);
            json.WriteNumber("least", number?.Least ?? 0);
            json.WriteNumber("most", number?.Most ?? 0);
            json.WriteNumber("decimals", number?.Decimals ?? 0);
            json.WriteString("unit", number?.Unit ?? "");
            json.WriteBoolean("prominent", setting.IsProminent);
            json.WriteBoolean("endsNotes", setting.EndsNotes);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static string KindOf(NumberSetting? number) => number switch
    {
        { Decimals: > 0 } => "number",
        { Words.Count: 0, IsKey: false } => "whole",
        not null when number.Most - number.Least < MostOptions => "choice",
        _ => "text",
    };

    /// <summary>Every value as the frames spell it, the words first.</summary>
    private static IEnumerable<string> OptionsOf(NumberSetting number) =>
        Enumerable.Range((int)number.Least, (int)(number.Most - number.Least) + 1)
            .OrderBy(value => !number.Words.ContainsKey(value))
            .Select(value => number.TextIn(new SettingValues().With(number, value)));
}
