using System.Globalization;
using RealtimePitch.Shared;

namespace RealtimePitch.Dsp.Presets;

/// <summary>Reads the settings that are pairs or lists. A mistake is a <see cref="FormatException"/> that says what would do.</summary>
internal static class ListText
{
    private const int LongestName = 40;

    public static (int Lowest, int Highest) Range(string text) =>
        text.Split('-', '–', ',') is [var from, var to]
        && NoteNames.Parse(from) is int lowest and >= EngineOptions.LowestHeardKey
        && NoteNames.Parse(to) is int highest and <= EngineOptions.HighestHeardKey && lowest <= highest
            ? (lowest, highest)
            : throw new FormatException(
                $"range must be a low and a high note from A0 to C8 (keys 21 to 108), such as E2-E6, not {Spelling.Quote(text)}");

    public static VelocityRange Velocities(string text) =>
        text.Split('-', '–', ',') is [var from, var to]
        && int.TryParse(from, CultureInfo.InvariantCulture, out int softest) && softest >= 1
        && int.TryParse(to, CultureInfo.InvariantCulture, out int hardest) && hardest > softest && hardest <= 127
            ? new(softest, hardest)
            : throw new FormatException(
                $"velocity range must be a low and a high velocity from 1 to 127, such as 40-110, not {Spelling.Quote(text)}");

    /// <summary>A name that is not built in may be a learned profile's, which only the host can look up.</summary>
    public static IReadOnlyList<string> LineUp(string text) =>
        Players("instruments", text, StringSplitOptions.RemoveEmptyEntries,
            name => InstrumentCatalog.All.FirstOrDefault(known => Spelling.Same(known.Name, name))?.Name ?? name);

    public static IReadOnlyList<string> Names(string text) =>
        Players("names", text, StringSplitOptions.None, name => name.Length <= LongestName && !name.Any(char.IsControl)
            ? name
            : throw new FormatException($"a player's name is one line of at most {LongestName} characters"));

    public static IReadOnlyList<string> WrittenPitches(string text) =>
        Players("written", text, StringSplitOptions.None, name =>
            name == "" ? name : SettingTable.WrittenPitches[Spelling.IndexOf("written pitch", name, SettingTable.WrittenPitches)]);

    private static string[] Players(string key, string text, StringSplitOptions options, Converter<string, string> read)
    {
        string[] items = text.TrimEnd(',', ' ') is not "" and var list ? list.Split(',', StringSplitOptions.TrimEntries | options) : [];
        return items.Length > EngineOptions.MaxStreams
            ? throw new FormatException($"{key} can name at most {EngineOptions.MaxStreams} players, not {items.Length}")
            : items.Length > 0 ? Array.ConvertAll(items, read) : [];
    }
}
