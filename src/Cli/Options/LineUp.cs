using RealtimePitch.Cli.Learn;
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Files;
using RealtimePitch.Shared;

namespace RealtimePitch.Cli.Options;

/// <summary>The one place where the line-up's names, from a flag, a config or the page, are looked up.</summary>
internal static class LineUp
{
    /// <summary>A stored profile goes before a choir's part or a ready line-up of its name, which it may be older than.</summary>
    /// <exception cref="UsageException">A name is unknown, or its profile unreadable.</exception>
    public static Settings Resolve(Settings settings)
    {
        string[] players = [.. settings.Engine.Instruments.SelectMany(PlayersOf)];
        return players.Length <= EngineOptions.MaxStreams
            ? settings with { Engine = settings.Engine with { Instruments = players } }
            : throw new UsageException($"instruments can name at most {EngineOptions.MaxStreams} players, not {players.Length}");
    }

    private static IEnumerable<string> PlayersOf(string name)
    {
        if (InstrumentCatalog.Find(name) is { } known && !InstrumentCatalog.Parts.Contains(known))
        {
            return [known.Name];
        }

        if (ProfileStore.Find(name) is { } stored)
        {
            return [InstrumentCatalog.Add(stored, ProfileStore.Load(stored)).Name];
        }

        string[] others = [.. InstrumentCatalog.Parts.Select(part => part.Name), .. InstrumentCatalog.LineUps.Keys];
        string found = Array.Find(others, other => Spelling.Same(other, name)) ?? throw new UsageException(
            Spelling.Unknown("instrument", name, [.. InstrumentCatalog.All.Select(each => each.Name), .. others, .. ProfileStore.Names()]));
        return InstrumentCatalog.LineUps.TryGetValue(found, out var players) ? players.SelectMany(PlayersOf) : [found];
    }
}
