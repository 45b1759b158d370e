using System.Runtime.CompilerServices;

namespace RealtimePitch.Dsp.Presets;

/// <summary>A value for every setting. A struct, so that an audio thread can read and change it; start from <c>new()</c>.</summary>
public readonly record struct SettingValues()
{
    /// <summary>Room for the table to grow in; its rows are the bits of a mask, so 64 at most.</summary>
    private const int MostRows = 40;

    /// <summary>What the engine is given.</summary>
    public EngineOptions Engine { get; init; } = new();

    /// <summary>The players' names, in the order of the streams; one that is empty or missing has none.</summary>
    public IReadOnlyList<string> Names { get; init; } = [];

    /// <summary>The pitch in which each player's part is written, such as "Bb"; one that is empty or missing is concert pitch.</summary>
    public IReadOnlyList<string> Written { get; init; } = [];

    /// <summary>The rows whose number is not their default.</summary>
    private long ChangedRows { get; init; }

    private RowNumbers Numbers { get; init; }

    /// <summary>A setting's number.</summary>
    public double this[NumberSetting setting] =>
        setting.InEngine is var (get, _) ? get(Engine) : (ChangedRows >> setting.Row & 1) == 0 ? setting.Default : Numbers.At(setting.Row);

    /// <summary>These values with one changed, to the nearest number that it can have.</summary>
    public SettingValues With(NumberSetting setting, double number)
    {
        number = setting.Nearest(number);
        if (setting.InEngine is var (_, set))
        {
            return this with { Engine = set(Engine, number) };
        }

        var (numbers, row) = (Numbers, 1L << setting.Row);
        bool isDefault = number == setting.Default;
        numbers[setting.Row] = isDefault ? 0 : number;
        return this with { Numbers = numbers, ChangedRows = isDefault ? ChangedRows & ~row : ChangedRows | row };
    }

    [InlineArray(MostRows)]
    private struct RowNumbers : IEquatable<RowNumbers>
    {
        private double first;

        public readonly double At(int row) => this[row];

        public readonly bool Equals(RowNumbers other) => ((ReadOnlySpan<double>)this).SequenceEqual(other);

        public override readonly bool Equals(object? obj) => obj is RowNumbers other && Equals(other);

        public override readonly int GetHashCode() => first.GetHashCode();
    }
}
