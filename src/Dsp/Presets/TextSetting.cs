using System.Text.Json;

namespace RealtimePitch.Dsp.Presets;

/// <summary>A setting that is more than a number: a range, a scale or a list of names.</summary>
internal sealed class TextSetting<T>(string key, string label, SettingGroup group, string help, string example)
    : Setting(key, label, group, help)
    where T : notnull
{
    public required Func<SettingValues, T> Get { get; init; }

    public required Func<SettingValues, T, SettingValues> Set { get; init; }

    public required Func<string, T> Parse { get; init; }

    public Func<T, string> Spell { get; init; } = value => value is IReadOnlyList<string> list ? string.Join(',', list) : $"{value}";

    public override string Values => example;

    public override string TextIn(in SettingValues values) => Spell(Get(values));

    internal override string JsonIn(in SettingValues values) =>
        Get(values) is IReadOnlyList<string> list ? $"[{string.Join(", ", list.Select(Quoted))}]" : Quoted(TextIn(values));

    internal override SettingLayer Read(in SettingLayer layer, string text) => layer.With(this, Set(default, Parse(text)));

    internal override SettingValues Copy(in SettingValues from, in SettingValues to) => Set(to, Get(from));

    internal override bool IsSameIn(in SettingValues one, in SettingValues other) =>
        EqualityComparer<T>.Default.Equals(Get(one), Get(other));

    private static string Quoted(string text) => $"\"{JsonEncodedText.Encode(text)}\"";
}
