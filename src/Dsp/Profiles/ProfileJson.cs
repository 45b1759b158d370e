using System.Text;
using System.Text.Json;
using RealtimePitch.Dsp.Checking;
using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Instruments;
using RealtimePitch.Shared;

namespace RealtimePitch.Dsp.Profiles;

/// <summary>A profile's file. Its notes are measurements only, so they stay good when the built-in models change.</summary>
public static class ProfileJson
{
    /// <summary>Version 1 is the same without "gate" and "velocityRange".</summary>
    internal const int Version = 2;

    private const double LeastSeconds = 0.01;
    private const double MostSeconds = 1e6;

    /// <summary>Writes it as UTF-8.</summary>
    public static void Write(Profile profile, Stream destination)
    {
        using var json = new Utf8JsonWriter(destination, new() { Indented = true });
        json.WriteStartObject();
        json.WriteNumber("version", Version);
        json.WriteString("like", profile.Like.Name);
        if (profile.Calibration.GateDb is { } gateDb)
        {
            json.WriteNumber("gate", gateDb);
        }

        if (profile.Calibration.VelocityRange is var (softest, hardest))
        {
            json.WritePropertyName("velocityRange");
            json.WriteRawValue($"[{softest}, {hardest}]");
        }

        json.WriteStartArray("notes");
        foreach (var note in profile.Notes)
        {
            json.WriteStartObject();
            json.WriteNumber("key", note.Key);
            json.WriteNumber("seconds", MathF.Round(note.Seconds, 2));
            json.WritePropertyName("partialsDb");
            json.WriteRawValue($"[{string.Join(", ", note.PartialsDb.Select(level => FormattableString.Invariant($"{level:F1}")))}]");
            json.WriteBase64String("templates", LearnedNote.Pack(note.Templates));
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    /// <summary>Reads a file's text, however an editor or a JSON tool saved it.</summary>
    /// <exception cref="FormatException">The message says what is wrong.</exception>
    public static Profile Read(string text)
    {
        // UTF-16 without a mark arrives with its zero bytes, by which it is known.
        byte[] json = JsonText.Clean(Encoding.UTF8.GetBytes(text));
        try
        {
            using var document = json.Length > 0
                ? JsonDocument.Parse(json, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip })
                : throw new FormatException("the file is empty");
            return Read(new JsonField(document.RootElement, "the profile"));
        }
        catch (JsonException error)
        {
            throw JsonText.Explain(error, json);
        }
        catch (InvalidOperationException)
        {
            throw new FormatException(JsonText.BrokenEscape);
        }
    }

    private static Profile Read(JsonField root)
    {
        if (root.Optional("version")?.WholeNumber(0, int.MaxValue) is (< 1 or > Version) and int version)
        {
            throw new FormatException($"the profile has version {version}, and this program reads versions 1 to {Version}");
        }

        LearnedNote[] notes = [.. root["notes"].Items().Select(ReadNote)];
        string[] builtIn = [.. InstrumentCatalog.All.Select(instrument => instrument.Name)];
        var like = InstrumentCatalog.All[Spelling.IndexOf("built-in instrument", root["like"].Text(), builtIn)];
        var calibration = new Calibration(root.Optional("gate")?.Number(EngineOptions.GateOffDb, 0), ReadVelocities(root));
        return notes.Length > 0 ? new(like, notes) { Calibration = calibration } : throw new FormatException("the profile has no notes");
    }

    private static VelocityRange? ReadVelocities(JsonField root) =>
        root.Optional("velocityRange")?.Items().Select(item => item.WholeNumber(1, 127)).ToArray() switch
        {
            null => null,
            [var softest, var hardest] when softest < hardest => new(softest, hardest),
            _ => throw new FormatException("the profile's \"velocityRange\" must be a low and a high velocity, such as [40, 110]"),
        };

    private static LearnedNote ReadNote(JsonField note)
    {
        int key = note["key"].WholeNumber(Grid.LowestKey, Grid.LowestKey + Grid.Keys - 1);
        float[] partialsDb = [.. note["partialsDb"].Items().Select(level => (float)level.Number(NoteSums.FloorDb - 1, 1))];
        byte[] levels = new byte[LearnedNote.TemplatesLength];
        bool isWhole = Convert.TryFromBase64String(note["templates"].Text(), levels, out int length) && length == levels.Length;
        return isWhole && partialsDb.Length == NoteModel.Partials
            ? new(key, (float)note["seconds"].Number(LeastSeconds, MostSeconds), partialsDb, LearnedNote.Unpack(levels))
            : throw new FormatException($"the profile's key {key} has damaged \"{(isWhole ? "partialsDb" : "templates")}\"");
    }
}
