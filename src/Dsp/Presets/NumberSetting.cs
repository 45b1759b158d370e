using System.Globalization;
using RealtimePitch.Shared;

namespace RealtimePitch.Dsp.Presets;

/// <summary>
/// A setting that is one number, so that a knob or a pedal can move it. A choice is a whole number with a word for each value.
/// <see cref="SettingValues"/> holds it by its row, unless it is one of the <see cref="EngineOptions"/>.
/// </summary>
public sealed class NumberSetting : Setting
{
    internal NumberSetting(string key, string label, SettingGroup group, string help, double least, double most)
        : base(key, label, group, help) => (Least, Most, Default) = (least, most, least);

    internal NumberSetting(string key, string label, SettingGroup group, string help, params string[] choices)
        : this(key, label, group, help, 0, choices.Length - 1) => Words = choices.Index().ToDictionary();

    /// <summary>The lowest value.</summary>
    public double Least { get; }

    /// <summary>The highest value.</summary>
    public double Most { get; }

    /// <summary>The value where nothing gives another.</summary>
    public double Default { get; internal init; }

    /// <summary>The decimal places worth showing. With none, only whole values exist.</summary>
    public int Decimals { get; internal init; }

    /// <summary>Shown after the number, and may be typed there.</summary>
    public string Unit { get; internal init; } = "";

    /// <summary>Words that stand for values, such as "off".</summary>
    public IReadOnlyDictionary<int, string> Words { get; internal init; } = new Dictionary<int, string>();

    /// <summary>Whether the values are MIDI keys, which are spelled as notes.</summary>
    public bool IsKey { get; internal init; }

    /// <summary>
    /// What the plugins and their saved projects know it by; null if they lack it. A released id and its range never change.
    /// </summary>
    public int? ParameterId { get; internal init; }

    /// <summary>Whether every value is a word.</summary>
    public bool IsChoice => Decimals == 0 && Words.Count == Most - Least + 1;

    /// <summary>Whether it is just off or on.</summary>
    public bool IsSwitch => IsChoice && Most == 1 && Words[1] == "on";

    /// <inheritdoc/>
    public override string Values => string.Join('|', IsChoice ? AllWords : [.. AllWords, IsKey ? "NOTE" : Range]);

    internal (Func<EngineOptions, double> Get, Func<EngineOptions, double, EngineOptions> Set)? InEngine { get; init; }

    /// <summary>A switch that the word "auto" turns on in place of a number, and that a number turns off.</summary>
    internal NumberSetting? Automatic { get; init; }

    private string[] AllWords => Automatic is null ? [.. Words.Values] : ["auto"];

    /// <summary>A whole number that stands for a word means nothing as a number.</summary>
    private double LeastTyped => Decimals > 0 ? Least : Least + Words.OrderBy(w => w.Key).TakeWhile((w, i) => w.Key == Least + i).Count();

    private string Range => FormattableString.Invariant($"{LeastTyped} to {Most}");

    /// <summary>The nearest value that exists; the default for NaN. Allocates nothing.</summary>
    public double Nearest(double value) =>
        double.IsNaN(value) ? Default : Math.Clamp(Decimals == 0 ? Math.Round(value) : value, Least, Most) + 0.0; // Makes -0 into 0.

    /// <inheritdoc/>
    public override string TextIn(in SettingValues values) => WordFor(values[this]) ?? values[this].ToString(CultureInfo.InvariantCulture);

    internal override string JsonIn(in SettingValues values) =>
        IsSwitch ? (values[this] != 0 ? "true" : "false") : WordFor(values[this]) is { } word ? $"\"{word}\"" : TextIn(values);

    internal override SettingLayer Read(in SettingLayer layer, string text) =>
        Automatic is null ? layer.With(this, Parse(text))
        : Spelling.Same(text, "auto") ? layer.With(Automatic, 1)
        : layer.With(this, Parse(text)).With(Automatic, 0);

    internal override SettingValues Copy(in SettingValues from, in SettingValues to) => to.With(this, from[this]);

    internal override bool IsSameIn(in SettingValues one, in SettingValues other) => one[this] == other[this];

    private string? WordFor(double value) =>
        double.IsInteger(value) && Words.TryGetValue((int)value, out string? word) ? word : IsKey ? NoteNames.Of((int)value) : null;

    private double Parse(string text)
    {
        string typed = Spelling.Same(text, "true") ? "on" : Spelling.Same(text, "false") ? "off" : text;
        foreach (var (value, word) in Words)
        {
            if (Spelling.Same(typed, word))
            {
                return value;
            }
        }

        double? number = IsKey ? NoteNames.Parse(text) : ParseNumber(text);
        return IsChoice ? throw new FormatException(Spelling.Unknown(InWords, text, AllWords))
            : number is double given && given >= LeastTyped && given == Nearest(given) ? given
            : throw OutOfRange(text);
    }

    private double? ParseNumber(string text)
    {
        string bare = Unit != "" && text.EndsWith(Unit, StringComparison.OrdinalIgnoreCase) ? text[..^Unit.Length] : text;
        return double.TryParse(bare.Trim().Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out double n) ? n : null;
    }

    private FormatException OutOfRange(string text)
    {
        string words = string.Concat(AllWords.Select(word => $"'{word}' or "));
        string kind = IsKey ? "a note such as C3" : $"a {(Decimals == 0 ? "whole number" : "number")} from {Range}";
        string hint = text.Contains(',') ? " (decimals take a point)" : "";
        return new($"{InWords} must be {words}{kind}, not {Spelling.Quote(text)}{hint}");
    }
}
