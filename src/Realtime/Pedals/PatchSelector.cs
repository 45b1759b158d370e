using RealtimePitch.Dsp.Presets;
using RealtimePitch.Files.Patches;
using RealtimePitch.Realtime.Pipeline;

namespace RealtimePitch.Realtime.Pedals;

/// <summary>The patch last recalled or saved.</summary>
/// <param name="Name">A preset's or a saved patch's.</param>
/// <param name="Place">Where the book's order has got to, from 0; -1 before its start. A patch from outside it leaves this alone.</param>
/// <param name="IsEdited">Whether a setting has changed since.</param>
public readonly record struct CurrentPatch(string Name, int Place, bool IsEdited);

/// <summary>
/// Recalls patches, on any thread but a real-time one, without allocating. A saved patch holds every setting. A preset goes under
/// what the user has changed by hand, such as the tuning, and takes nothing over from a saved patch that came before it.
/// </summary>
public sealed class PatchSelector
{
    private readonly Dictionary<string, SettingValues> presets =
        Settings.PresetNames.ToDictionary(name => name, name => Settings.FromPreset(name).Values);

    private readonly LivePipeline pipeline;
    private readonly Action<string> report;
    private readonly AskedSettings atLaunch;
    private readonly Lock choosing = new();
    private PatchBook book = PatchBook.OfPresets;
    private CurrentPatch current;
    private AskedSettings recalled;

    /// <summary>The last preset, with the changes made by hand until the last recall.</summary>
    private AskedSettings own;

    internal PatchSelector(LivePipeline pipeline, CurrentPatch first, Action<string> report)
    {
        (this.pipeline, this.report, current) = (pipeline, report, first);
        atLaunch = own = recalled = pipeline.Asked;
    }

    public PatchBook Book => Volatile.Read(ref book);

    /// <summary>Counts the changes of the book.</summary>
    public int Revision { get; private set; }

    public CurrentPatch Current
    {
        get
        {
            lock (choosing)
            {
                return current with { IsEdited = current.IsEdited || pipeline.Asked.Revision != recalled.Revision };
            }
        }
    }

    /// <summary>The patch in force stays, and is looked for in the new order.</summary>
    public void Open(PatchBook next)
    {
        lock (choosing)
        {
            bool wasAside = current.Place >= 0 && Revision > 0 && !IsAt(current.Place, current.Name);
            Volatile.Write(ref book, next);
            current = current with { Place = Find(current.Name) ?? (wasAside ? Math.Min(current.Place, next.Order.Count - 1) : -1) };
            Revision++;
        }
    }

    /// <summary>Whether the order has a patch of that name there.</summary>
    public bool IsAt(int place, string name) =>
        Book.Order is var order && place >= 0 && place < order.Count && order[place].Name.Equals(name, StringComparison.OrdinalIgnoreCase);

    /// <summary>The settings in force have been saved under that name.</summary>
    public void Rename(string name)
    {
        lock (choosing)
        {
            KeepChangesByHand();
            current = new(name, Find(name) ?? current.Place, IsEdited: false);
        }
    }

    public void Recall(NamedPatch patch)
    {
        lock (choosing)
        {
            Recall(patch, Find(patch.Name) ?? current.Place);
        }
    }

    /// <summary>False, with nothing changed, if the order has no such place.</summary>
    public bool TryRecallAt(int place)
    {
        lock (choosing)
        {
            bool exists = place >= 0 && place < book.Order.Count;
            if (exists)
            {
                Recall(book.Order[place], place);
            }

            return exists;
        }
    }

    /// <summary>Goes so many places on. It stops at the ends: a press too many must not bring the first song's sound.</summary>
    public void Step(int places)
    {
        lock (choosing)
        {
            // From a patch outside the order, a step back returns to where the order was left.
            TryRecallAt(current.Place + (places < 0 && !IsAt(current.Place, current.Name) && IsSound(current.Place) ? 0 : places));
        }
    }

    private bool IsSound(int place) => place >= 0 && book.Order[place].Problem is null;

    /// <summary>From the present place on, since a set list may hold a patch twice.</summary>
    private int? Find(string name)
    {
        for (int step = 0, count = book.Order.Count; step < count; step++)
        {
            if ((Math.Max(0, current.Place) + step) % count is var place && IsAt(place, name))
            {
                return place;
            }
        }

        return null;
    }

    private void Recall(NamedPatch patch, int place)
    {
        if (patch.Problem is not null)
        {
            // The next step gets past it.
            current = current with { Place = place };
            report($"the patch {patch.Name} cannot be recalled: {patch.Problem}");
            return;
        }

        KeepChangesByHand();
        own = patch.Saved is null ? UnderOwn(patch.Name) : own;
        var (preset, values) = patch.Saved is { } saved ? (saved.Preset, saved.Values) : (own.Preset, own.Values);
        pipeline.Change(SettingLayer.Between(recalled.Values, values), preset);
        (recalled, current) = (pipeline.Asked, new(patch.Name, place, IsEdited: false));
    }

    private void KeepChangesByHand()
    {
        var now = pipeline.Asked;
        (own, recalled) = (own with { Values = SettingLayer.Between(recalled.Values, now.Values).Over(own.Values) }, now);
    }

    /// <summary>Going back to the first preset brings back the line-up and range that the run began with.</summary>
    private AskedSettings UnderOwn(string preset)
    {
        var kept = SettingLayer.Carried(presets[own.Preset], own.Values, preset == atLaunch.Preset ? atLaunch.Values : presets[preset]);
        return own with { Preset = preset, Values = kept.Over(presets[preset]) };
    }
}
