using System.Globalization;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Files;
using RealtimePitch.Files.Patches;
using RealtimePitch.Monitor.Link;
using RealtimePitch.Monitor.Web;
using RealtimePitch.Shared;

namespace RealtimePitch.Monitor;

/// <summary>Patches, the set list and learned controllers. Their file is edited here; the player gets the book ready to use.</summary>
internal sealed class PatchesPart : MonitorPart
{
    private readonly Player player;
    private readonly Lock editing = new();
    private volatile string? learningProblem;

    public PatchesPart(Player player)
    {
        this.player = player;
        player.Learned += learned => Task.Run(() => Keep(learned));
    }

    private SavedSettings Saved => player.Saved;

    public override Action<string>? Control(string name) => name switch
    {
        "preset" => preset => Recall(new(Settings.FromPreset(preset).Preset)),
        "patch" => patch => Recall(Saved.Patch(patch, player.Resolve)),
        "recall" => saved => Recall(Saved.Patch(Saved.Spelled(saved), player.Resolve)),
        "patch-at" => RecallAt,
        "next-patch" or "previous-patch" => _ => player.Ask(Order.StepPatch, fields => fields.Put(name == "next-patch" ? 1 : -1)),
        "save" => Save,
        "forget" => saved => Edit(() => Saved.Delete(saved)),
        "setlist" => names => Edit(() => Saved.Arrange(ParseNames(names))),
        "learn" => target => Learn(target == "" ? null : LearnedControl.TargetNamed(target)),
        "unlearn" => target => Edit(() => Saved.Learn(LearnedControl.TargetNamed(target), null)),
        _ => null,
    };

    public override RequestDelegate? Route(string method, string path) =>
        (method, path) == ("GET", "patches.json") ? context => context.Response.SendJson(WriteList) : null;

    private static string[] ParseNames(string json)
    {
        try
        {
            return [.. JsonElement.Parse(json).EnumerateArray().Select(name => name.GetString() ?? throw new JsonException())];
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new FormatException("""a set list is a JSON list of names, such as ["guitar", "bass"]""");
        }
    }

    private void Recall(NamedPatch patch) => player.Ask(
        Order.Recall, patch.Problem is null ? fields => fields.PutPatch(patch) : throw new FormatException(patch.Problem));

    private void RecallAt(string text)
    {
        int place = int.TryParse(text, CultureInfo.InvariantCulture, out int number)
            ? number
            : throw new FormatException($"a place in the set list is a whole number, not {Spelling.Quote(text)}");
        player.Ask(Order.RecallAt, fields => fields.Put(place));
    }

    private void Learn(string? target) => player.Ask(Order.Learn, fields => fields.PutText(target));

    private void Save(string name)
    {
        Edit(() => Saved.Save(name, player.Settings));
        player.Ask(Order.Rename, fields => fields.PutText(name.Trim()));
    }

    private void Edit(Action change)
    {
        lock (editing)
        {
            change();
            learningProblem = null;
            var book = Saved.Book(player.Resolve);
            player.Ask(Order.Book, fields => fields.PutBook(book));
        }
    }

    private void Keep(LearnedControl learned)
    {
        try
        {
            Edit(() => Saved.Learn(learned.Target, learned.Controller));
        }
        catch (Exception error) when (error is UsageException or IOException or FormatException)
        {
            learningProblem = $"the controller was not learned: {error.Message}";
        }
    }

    private void WriteList(Utf8JsonWriter json)
    {
        (string[] names, var book, string? problem) = ([], PatchBook.OfPresets, learningProblem);
        try
        {
            (names, book) = (Saved.Names(), Saved.Book(player.Resolve));
            problem ??= book.Order.FirstOrDefault(patch => patch.Problem is not null) is { } bad ? $"{bad.Name}: {bad.Problem}" : null;
        }
        catch (UsageException error)
        {
            problem = error.Message;
        }

        json.WriteTexts("presets", Settings.PresetNames);
        json.WriteTexts("saved", names);
        json.WriteTexts("setlist", book.IsSetList ? book.Order.Select(patch => patch.Name) : []);
        json.WriteStartArray("learned");
        foreach (var (target, controller) in book.Learned)
        {
            json.WriteStartObject();
            json.WriteString("target", target);
            json.WriteNumber("controller", controller);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteString("problem", problem);
    }
}
