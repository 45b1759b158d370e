using System.Text;
using System.Text.Json;
using RealtimePitch.Shared;

namespace RealtimePitch.Dsp.Presets;

/// <summary>The JSON of a preset or a config, which is read however an editor saved it.</summary>
internal static class ConfigText
{
    private const int Version = 1;
    private const string VersionKey = "version";
    private const string PresetKey = "preset";

    private static readonly string[] Keys = [.. SettingTable.All.Select(setting => setting.Key), PresetKey, VersionKey];

    public static (SettingLayer Layer, string? Preset) Read(ReadOnlySpan<byte> file)
    {
        var entries = Parse(file);
        SettingLayer layer = default;

        // A number for "tuning" turns automatic tuning off, so "autoTuning" comes after it; but "tuning": "auto" has the last word.
        int Turn(Entry entry) =>
            entry.Key == SettingTable.AutoTuning.Key ? 1 : entry.Key == SettingTable.Tuning.Key
                && Spelling.Same(entry.Value, "auto") ? 2 : 0;
        foreach (var entry in entries.Where(entry => entry.Key is not (VersionKey or PresetKey)).OrderBy(Turn))
        {
            try
            {
                layer = layer.With(entry.Key, entry.Value);
            }
            catch (FormatException error)
            {
                throw AtLine(entry.Line, error);
            }
        }

        return (layer, entries.Find(entry => entry.Key == PresetKey)?.Value);
    }

    public static string Write(Settings settings)
    {
        string[] lines =
        [
            $"\"{VersionKey}\": {Version}",
            $"\"{PresetKey}\": \"{JsonEncodedText.Encode(settings.Preset)}\"",
            .. SettingTable.All.Select(setting => $"\"{setting.Key}\": {setting.JsonIn(settings.Values)}"),
        ];
        return $"{{\n  {string.Join(",\n  ", lines)}\n}}\n";
    }

    private static List<Entry> Parse(ReadOnlySpan<byte> file)
    {
        byte[] json = JsonText.Clean(file);
        if (json.Length == 0)
        {
            throw new FormatException("the file is empty; a config is a JSON object such as { \"sensitivity\": 0.6 }");
        }

        try
        {
            return ReadEntries(json);
        }
        catch (JsonException error)
        {
            throw JsonText.Explain(error, json);
        }
    }

    /// <summary>One for each key, however often it is repeated.</summary>
    private static List<Entry> ReadEntries(byte[] json)
    {
        var reader = new Utf8JsonReader(json, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        if (!reader.Read() || reader.TokenType != JsonTokenType.StartObject)
        {
            throw new FormatException("a config is a JSON object such as { \"sensitivity\": 0.6 }");
        }

        var entries = new List<Entry>();
        var spellings = new Dictionary<string, string>();
        for (int line = 1, counted = 0; reader.Read() && reader.TokenType == JsonTokenType.PropertyName;)
        {
            line += json.AsSpan(counted..(int)reader.TokenStartIndex).Count((byte)'\n');
            counted = (int)reader.TokenStartIndex;
            try
            {
                string typed = reader.GetString()!;
                string key = spellings.GetValueOrDefault(typed) ?? (spellings[typed] = Keys[Spelling.IndexOf("setting", typed, Keys)]);
                if (ReadValue(ref reader, key) is { } value)
                {
                    Add(new(key, value, line), entries);
                }
            }
            catch (Exception error) when (error is FormatException or InvalidOperationException)
            {
                throw AtLine(line, error);
            }
        }

        reader.Read(); // Throws if anything follows the object.
        return entries;
    }

    private static void Add(Entry entry, List<Entry> entries)
    {
        if (entries.Find(other => other.Key == entry.Key) is { } first)
        {
            if (first.Value != entry.Value)
            {
                throw new FormatException($"{entry.Key} was already given another value on line {first.Line}");
            }

            return;
        }

        if (entry.Key == VersionKey && entry.Value.Trim() is not ("1" or "1.0"))
        {
            throw new FormatException($"this release reads configs of version {Version}, not {Spelling.Quote(entry.Value)}");
        }

        if (entry.Key == PresetKey)
        {
            Spelling.IndexOf(PresetKey, entry.Value, Settings.PresetNames);
        }

        entries.Add(entry);
    }

    /// <summary>A list becomes its items between commas; null leaves the setting as it was.</summary>
    private static string? ReadValue(ref Utf8JsonReader reader, string key)
    {
        reader.Read();
        if (reader.TokenType != JsonTokenType.StartArray)
        {
            return reader.TokenType == JsonTokenType.Null ? null : Scalar(ref reader, key);
        }

        var items = new List<string>();
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            items.Add(Scalar(ref reader, key));
        }

        return string.Join(',', items);
    }

    private static string Scalar(ref Utf8JsonReader reader, string key) => reader.TokenType switch
    {
        JsonTokenType.String => reader.GetString()!,
        JsonTokenType.Number or JsonTokenType.True or JsonTokenType.False => Encoding.UTF8.GetString(reader.ValueSpan),
        _ => throw new FormatException($"{key} takes a name, a number or a list of names"),
    };

    private static FormatException AtLine(int line, Exception error) =>
        new($"line {line}: {(error is FormatException ? error.Message : JsonText.BrokenEscape)}");

    /// <summary>One setting, with its key spelled right and its value as a flag would give it.</summary>
    private sealed record Entry(string Key, string Value, int Line);
}
