using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Shared;

namespace RealtimePitch.Files;

/// <summary>
/// Settings saved under names: <c>{"version": 1, "settings": {NAME: CONFIG}}</c>. All lie in one file, so a name is never a path.
/// It is read afresh for each call, and one that cannot be read is never written over. Failures are <see cref="UsageException"/>s.
/// </summary>
public sealed class SavedSettings(string path)
{
    private const int Version = 1;
    private const int LongestName = 40;
    private const int MostEntries = 200;

    public static SavedSettings OfUser => new(UserFiles.Locate("RTPITCH_SETTINGS", "settings.json"));

    public static void CheckName(string name)
    {
        if (name.Trim().Length is 0 or > LongestName || name.Any(char.IsControl))
        {
            throw new UsageException($"a name for settings has 1 to {LongestName} characters, on one line");
        }
    }

    public string[] Names() => [.. Read().Select(entry => entry.Key).Order(StringComparer.OrdinalIgnoreCase)];

    /// <summary>The text of a config file.</summary>
    public byte[] Config(string name)
    {
        var entries = Read();
        return Encoding.UTF8.GetBytes(entries[Require(entries, name)]?.ToJsonString() ?? "");
    }

    /// <summary>Replaces any of that name, in whatever letter case.</summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void Save(string name, Settings settings)
    {
        CheckName(name);
        Change(entries =>
        {
            entries.Remove(Find(entries, name) ?? name);
            entries[name.Trim()] = entries.Count < MostEntries
                ? JsonNode.Parse(settings.ToConfig())
                : throw new UsageException($"{MostEntries} settings are saved already; delete one first");
        });
    }

    /// <exception cref="IOException">The file cannot be written.</exception>
    public void Delete(string name) => Change(entries => entries.Remove(Require(entries, name)));

    private static string? Find(JsonObject entries, string name) =>
        entries.Select(entry => entry.Key).FirstOrDefault(key => key.Trim().Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));

    private static string Require(JsonObject entries, string name) => Find(entries, name) ?? throw new UsageException(
        entries.Count == 0
            ? "no settings have been saved yet"
            : $"no settings are saved under that name; there are {string.Join(", ", entries.Select(entry => entry.Key))}");

    private JsonObject Read()
    {
        byte[] json = JsonText.Clean(UserFiles.Read(path));
        try
        {
            if (json.Length == 0)
            {
                return [];
            }

            var root = JsonNode.Parse(json, null, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });

            // Strings are decoded only when they are used, and a broken one must be found now.
            _ = root?.ToJsonString();
            return root is not JsonObject file || file["settings"] is not JsonObject entries
                ? throw new FormatException("it is not a file of saved settings")
                : file["version"]?.ToString() is { } version and not ("1" or "1.0")
                    ? throw new FormatException($"this release reads saved settings of version {Version}, not {Spelling.Quote(version)}")
                : new JsonObject(entries.Select(entry => KeyValuePair.Create(entry.Key, entry.Value?.DeepClone())));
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

    private void Change(Action<JsonObject> edit) => UserFiles.Locked(path, () =>
    {
        var entries = Read();
        edit(entries);
        UserFiles.Replace(path, file =>
        {
            using var json = new Utf8JsonWriter(file, new() { Indented = true });
            new JsonObject { ["version"] = Version, ["settings"] = entries }.WriteTo(json);
        });
    });
}
