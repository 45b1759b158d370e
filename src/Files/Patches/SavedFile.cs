using System.Text.Json;
using System.Text.Json.Nodes;
using RealtimePitch.Shared;

namespace RealtimePitch.Files.Patches;

/// <summary>
/// The file of <see cref="SavedSettings"/>. Version 1 is <c>{"version": 1, "settings": {NAME: CONFIG}}</c>, and version 2 adds
/// <c>"setlist": [NAME]</c> and <c>"learned": {TARGET: CONTROLLER}</c>. One with neither is written as 1, for earlier releases.
/// </summary>
internal sealed record SavedFile(JsonObject Configs, List<string> SetList, List<LearnedControl> Learned)
{
    public const int LongestSetList = 128;
    public const string SetListRule = "a set list has at most 128 names, one for each program";

    public IEnumerable<string> Names => Configs.Select(entry => entry.Key).Order(StringComparer.OrdinalIgnoreCase);

    public static bool IsSame(string name, string other) => name.Trim().Equals(other.Trim(), StringComparison.OrdinalIgnoreCase);

    /// <exception cref="UsageException">The message names the file and what is wrong with it.</exception>
    public static SavedFile Read(string path)
    {
        byte[] json = JsonText.Clean(UserFiles.Read(path));
        try
        {
            if (json.Length == 0)
            {
                return new([], [], []);
            }

            var root = JsonNode.Parse(json, null, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });

            // Strings are decoded only when they are used, and a broken one must be found now.
            _ = root?.ToJsonString();
            return root is not JsonObject file || file["settings"] is not JsonObject configs
                ? throw new FormatException("it is not a file of saved settings")
                : file["version"]?.ToString() is { } version and not ("1" or "1.0" or "2" or "2.0")
                    ? throw new FormatException($"this release reads saved settings of version 1 and 2, not {Spelling.Quote(version)}")
                : new(
                    new(configs.Select(entry => KeyValuePair.Create(entry.Key, entry.Value?.DeepClone()))),
                    SetListIn(file["setlist"] ?? new JsonArray()),
                    LearnedIn(file["learned"] ?? new JsonObject()));
        }
        catch (Exception error) when (error is JsonException or ArgumentException or InvalidOperationException or FormatException)
        {
            throw new UsageException($"{path}: " + error switch
            {
                JsonException syntax => JsonText.Explain(syntax, json).Message,
                ArgumentException => "a name stands twice",
                InvalidOperationException => JsonText.BrokenEscape,
                _ => error.Message,
            });
        }
    }

    /// <summary>A saved name as it is spelled here.</summary>
    public string? Find(string name) => Configs.Select(entry => entry.Key).FirstOrDefault(key => IsSame(key, name));

    public void Write(Stream stream)
    {
        var file = new JsonObject { ["version"] = 1, ["settings"] = Configs };
        if (SetList.Count + Learned.Count > 0)
        {
            file["version"] = 2;
            file["setlist"] = new JsonArray([.. SetList.Select(name => (JsonNode)name)]);
            file["learned"] = new JsonObject(Learned.Select(control => KeyValuePair.Create(control.Target, (JsonNode?)control.Controller)));
        }

        using var json = new Utf8JsonWriter(stream, new() { Indented = true });
        file.WriteTo(json);
    }

    private static List<string> SetListIn(JsonNode list) =>
        list is JsonArray { Count: <= LongestSetList } names && names.All(name => name?.GetValueKind() == JsonValueKind.String)
            ? [.. names.Select(name => (string)name!)]
            : throw new FormatException(SetListRule);

    private static List<LearnedControl> LearnedIn(JsonNode learned) =>
        learned is JsonObject controls
        && controls.All(control => control.Value is JsonValue value && value.TryGetValue(out int number) && LearnedControl.CanLearn(number))
            ? [.. controls.Select(control => new LearnedControl(control.Key, (int)control.Value!))]
            : throw new FormatException("""learned controllers are numbers from 1 to 119 but 32, as in { "mute": 80 }""");
}
