using RealtimePitch.Dsp.Presets;
using RealtimePitch.Shared;

namespace RealtimePitch.Files.Patches;

/// <summary>A named set of settings: a preset, or one that the user has saved.</summary>
/// <param name="Name">As it was saved.</param>
/// <param name="Saved">Null for a preset.</param>
/// <param name="Problem">Why a saved one cannot be recalled.</param>
public sealed record NamedPatch(string Name, Settings? Saved = null, string? Problem = null);

/// <summary>A controller's number, and what it moves: one of <see cref="Targets"/>.</summary>
public sealed record LearnedControl(string Target, int Controller)
{
    public const string Mute = "mute";
    public const string NextPatch = "next-patch";
    public const string PreviousPatch = "previous-patch";
    public const string Panic = "panic";

    /// <summary>The actions, and the key of every setting that is a number.</summary>
    public static IReadOnlyList<string> Targets { get; } =
        [Mute, NextPatch, PreviousPatch, Panic, .. SettingTable.All.OfType<NumberSetting>().Select(setting => setting.Key)];

    /// <summary>Not bank select, which comes with a program change, nor the channel mode messages.</summary>
    public static bool CanLearn(int controller) => controller is > 0 and not 32 and < 120;

    /// <exception cref="FormatException">There is no such target.</exception>
    public static string TargetNamed(string name) => Targets[Spelling.IndexOf("setting or action", name, Targets)];
}

/// <summary>All that a pedalboard can reach, read beforehand so that the player need open no file.</summary>
/// <param name="Order">Program 1 first: the set list, or without one the presets and then the saved patches.</param>
/// <param name="IsSetList">Whether the user arranged it.</param>
/// <param name="Learned">No controller and no target is there twice.</param>
public sealed record PatchBook(IReadOnlyList<NamedPatch> Order, bool IsSetList, IReadOnlyList<LearnedControl> Learned)
{
    public static PatchBook OfPresets { get; } = new([.. Settings.PresetNames.Select(name => new NamedPatch(name))], false, []);
}
