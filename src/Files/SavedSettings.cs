using System.Text;
using System.Text.Json.Nodes;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Files.Patches;
using RealtimePitch.Shared;

namespace RealtimePitch.Files;

/// <summary>
/// The user's patches, set list and learned controllers. All lie in one file, so a name is never a path. It is read afresh for each call,
/// and one that cannot be read is never written over. Failures are <see cref="UsageException"/>s, or in writing <see cref="IOException"/>s.
/// </summary>
public sealed class SavedSettings(string path)
{
    private const int LongestName = 40;
    private const int MostEntries = 200;

    public static SavedSettings OfUser => new(UserFiles.Locate("RTPITCH_SETTINGS", "settings.json"));

    /// <summary>Where the file lies.</summary>
    public string Folder => Path.GetDirectoryName(path) ?? "";

    public static void CheckName(string name)
    {
        if (name.Trim().Length is 0 or > LongestName || name.Any(char.IsControl))
        {
            throw new UsageException($"a name for settings has 1 to {LongestName} characters, on one line");
        }
    }

    public string[] Names() => [.. SavedFile.Read(path).Names];

    /// <summary>A saved name as the file has it.</summary>
    public string Spelled(string name) => Require(SavedFile.Read(path), name);

    /// <summary>The text of a config file.</summary>
    public byte[] Config(string name) => ConfigIn(SavedFile.Read(path), name);

    /// <summary>The saved patch of that name, or else the preset.</summary>
    /// <param name="name">In any letter case.</param>
    /// <param name="resolve">Loads the profiles that settings name, or throws a <see cref="UsageException"/>.</param>
    public NamedPatch Patch(string name, Func<Settings, Settings> resolve) => PatchIn(SavedFile.Read(path), name, resolve);

    /// <summary>A patch that cannot be used keeps its place, so that the others keep their program numbers.</summary>
    public PatchBook Book(Func<Settings, Settings> resolve)
    {
        var file = SavedFile.Read(path);
        IEnumerable<string> order = file.SetList.Count > 0
            ? file.SetList
            : [.. Settings.PresetNames, .. file.Names.Where(name => PresetNamed(name) is null)];
        var learned = file.Learned.Where(each => LearnedControl.Targets.Contains(each.Target)).DistinctBy(each => each.Controller);
        return new([.. order.Select(name => PatchIn(file, name, resolve))], IsSetList: file.SetList.Count > 0, [.. learned]);
    }

    /// <summary>Replaces any of that name, in whatever letter case.</summary>
    public void Save(string name, Settings settings)
    {
        CheckName(name);
        Change(file =>
        {
            file.Configs.Remove(file.Find(name) ?? name);
            file.Configs[name.Trim()] = file.Configs.Count < MostEntries
                ? JsonNode.Parse(settings.ToConfig())
                : throw new UsageException($"{MostEntries} settings are saved already; delete one first");
        });
    }

    /// <summary>It leaves the set list too, unless a preset has its name.</summary>
    public void Delete(string name) => Change(file =>
    {
        file.Configs.Remove(Require(file, name));
        file.SetList.RemoveAll(listed => SavedFile.IsSame(listed, name) && PresetNamed(name) is null);
    });

    /// <summary>Replaces the set list. A name may come more than once.</summary>
    public void Arrange(IReadOnlyList<string> names) => Change(file =>
    {
        // One whose patch has gone may stay, or the list could not be changed until it was found.
        string[] spelled =
        [
            .. names.Select(name =>
                file.Find(name) ?? PresetNamed(name) ?? (file.SetList.Contains(name) ? name : throw new UsageException(NoSuchPatch(name)))),
        ];
        file.SetList.Clear();
        file.SetList.AddRange(spelled.Length <= SavedFile.LongestSetList ? spelled : throw new UsageException(SavedFile.SetListRule));
    });

    /// <summary>Gives a target that controller, which then does nothing else; or none.</summary>
    public void Learn(string target, int? controller) => Change(file =>
    {
        file.Learned.RemoveAll(control => control.Target == target || control.Controller == controller);
        file.Learned.AddRange(controller is { } number ? [new(target, number)] : []);
    });

    private static string? PresetNamed(string name) => Settings.PresetNames.FirstOrDefault(preset => SavedFile.IsSame(preset, name));

    private static string NoSuchPatch(string name) => $"there is no patch {Spelling.Quote(name)}";

    private static string Require(SavedFile file, string name) => file.Find(name) ?? throw new UsageException(
        file.Configs.Count == 0
            ? "no settings have been saved yet"
            : $"no settings are saved under that name; there are {string.Join(", ", file.Names)}");

    private static byte[] ConfigIn(SavedFile file, string name) =>
        Encoding.UTF8.GetBytes(file.Configs[Require(file, name)]?.ToJsonString() ?? "");

    private static NamedPatch PatchIn(SavedFile file, string name, Func<Settings, Settings> resolve)
    {
        if (file.Find(name) is not { } saved)
        {
            return PresetNamed(name) is { } preset ? new(preset) : new(name, Problem: NoSuchPatch(name));
        }

        try
        {
            return new(saved, resolve(Settings.FromConfig(ConfigIn(file, saved))));
        }
        catch (Exception error) when (error is FormatException or UsageException)
        {
            return new(saved, Problem: error.Message);
        }
    }

    private void Change(Action<SavedFile> edit) => UserFiles.Locked(path, () =>
    {
        var file = SavedFile.Read(path);
        edit(file);
        UserFiles.Replace(path, file.Write);
    });
}
