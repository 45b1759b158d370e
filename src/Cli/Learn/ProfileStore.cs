using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Profiles;
using RealtimePitch.Files;
using RealtimePitch.Shared;

namespace RealtimePitch.Cli.Learn;

/// <summary>The user's profiles, each a file NAME.json in one folder.</summary>
internal static class ProfileStore
{
    private const string Extension = ".json";
    private const int LongestName = 40;

    public static string Folder => UserFiles.Locate("RTPITCH_PROFILES", "profiles");

    public static string[] Names()
    {
        try
        {
            return [.. Directory.GetFiles(Folder, "*" + Extension).Select(path => Path.GetFileNameWithoutExtension(path)).Order()];
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            return [];
        }
    }

    /// <summary>The stored spelling of a name, or null.</summary>
    public static string? Find(string name) => Array.Find(Names(), stored => Spelling.Same(stored.Normalize(), name.Normalize()));

    /// <summary>The stored spelling of a name.</summary>
    /// <exception cref="UsageException">There is no such profile.</exception>
    public static string Require(string name) => Find(name) ?? throw new UsageException(
        Names() is [_, ..] names ? Spelling.Unknown("profile", name, names) : "there are no profiles yet; 'rtpitch learn' makes one");

    public static string PathOf(string name) => Path.Combine(Folder, name + Extension);

    /// <exception cref="UsageException">The name could not be a file's, or could not stand in a line-up.</exception>
    public static void CheckName(string name)
    {
        if (name.Length is 0 or > LongestName || name != name.Trim() || name[0] is '.' or '-'
            || name.Any(letter => char.IsControl(letter) || ",/\\:*?\"<>|".Contains(letter)))
        {
            throw new UsageException(
                $"a profile's name has 1 to {LongestName} characters, begins with none of . and -, and has none of , / \\ : * ? \" < > |");
        }

        if (InstrumentCatalog.All.Any(builtIn => Spelling.Same(builtIn.Name, name)))
        {
            throw new UsageException($"{Spelling.Quote(name)} is a built-in instrument; choose another name, such as my-{name}");
        }
    }

    /// <exception cref="UsageException">It cannot be read.</exception>
    public static Profile Load(string name)
    {
        try
        {
            using var text = new StreamReader(new MemoryStream(UserFiles.Read(PathOf(name))));
            return ProfileJson.Read(text.ReadToEnd());
        }
        catch (FormatException error)
        {
            throw new UsageException($"{PathOf(name)}: {error.Message}");
        }
    }

    /// <summary>Fails now, rather than after a minute of playing, if the folder cannot be made.</summary>
    public static void CreateFolder()
    {
        try
        {
            Directory.CreateDirectory(Folder);
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            throw new UsageException($"cannot create the folder {Folder}: {FileErrors.Cause(error)}");
        }
    }

    /// <summary>Saves a profile, and returns it with its name as it is stored.</summary>
    /// <param name="name">As typed.</param>
    /// <param name="make">Gets the stored spelling, or null. It runs under the lock, since others may save while the player plays.</param>
    public static (string Name, Profile Profile) Save(string name, Func<string?, Profile> make)
    {
        Profile? profile = null;
        UserFiles.Locked(PathOf(Find(name) ?? name), () =>
        {
            string? stored = Find(name);
            (name, profile) = (stored ?? name, make(stored));
            UserFiles.Replace(PathOf(name), file => ProfileJson.Write(profile, file));
        });
        return (name, profile!);
    }
}
