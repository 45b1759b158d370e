using RealtimePitch.Dsp.Presets;
using RealtimePitch.Files.Patches;

namespace RealtimePitch.Monitor.Link;

/// <summary>Patches as fields of a message.</summary>
public static class PatchFields
{
    /// <summary>One that is as the book has it is the book's own, so that recalling it allocates nothing.</summary>
    public static NamedPatch TakePatch(this LinkReader link, PatchBook known)
    {
        var text = link.TakeChars();
        NamedPatch? likely = null;
        for (int i = 0; i < known.Order.Count; i++)
        {
            likely = text.SequenceEqual(known.Order[i].Name) ? known.Order[i] : likely;
        }

        var (name, problem) = (likely?.Name ?? new(text), link.TakeText());
        var saved = link.Take<bool>() ? link.TakeSettings(likely?.Saved ?? new()) : null;
        return likely is not null && ReferenceEquals(saved, likely.Saved) && problem == likely.Problem ? likely : new(name, saved, problem);
    }

    public static PatchBook TakeBook(this LinkReader link, PatchBook known)
    {
        var order = new NamedPatch[link.Take<int>()];
        for (int i = 0; i < order.Length; i++)
        {
            order[i] = link.TakePatch(known);
        }

        bool isSetList = link.Take<bool>();
        List<LearnedControl> learned = [];
        while (link.HasMore)
        {
            learned.Add(new(link.TakeText(LearnedControl.Targets)!, link.Take<int>()));
        }

        return new(order, isSetList, learned);
    }

    internal static void PutPatch(this LinkWriter link, NamedPatch patch)
    {
        link.PutText(patch.Name).PutText(patch.Problem).Put(patch.Saved is not null);
        if (patch.Saved is Settings saved)
        {
            link.PutSettings(saved.Preset, saved.Values);
        }
    }

    /// <summary>A message's last field.</summary>
    internal static void PutBook(this LinkWriter link, PatchBook book)
    {
        link.Put(book.Order.Count);
        foreach (var patch in book.Order)
        {
            link.PutPatch(patch);
        }

        link.Put(book.IsSetList);
        foreach (var (target, controller) in book.Learned)
        {
            link.PutText(target).Put(controller);
        }
    }
}
