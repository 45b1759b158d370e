using System.Collections.Concurrent;
using System.Text;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Files;
using RealtimePitch.Files.Editing;
using RealtimePitch.Files.Patches;
using RealtimePitch.Monitor.Link;

namespace RealtimePitch.Monitor;

/// <summary>
/// The process that plays, as the monitor sees it. Any thread may read and give orders, but the link's own must not wait for a reply.
/// A refusal is a <see cref="FormatException"/>, a failure an <see cref="IOException"/>; after either, nothing has changed.
/// </summary>
internal sealed class Player(LinkWriter link, MonitorHost host, int sampleRateHz, Settings first, MidiFileOptions midiOptions)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly ConcurrentDictionary<int, TaskCompletionSource<(Outcome, byte[])>> unanswered = new();
    private readonly Lock writing = new();
    private readonly Lock changing = new();
    private int requests;

    /// <summary>On the link's thread.</summary>
    public event Action<LearnedControl>? Learned;

    public int SampleRateHz => sampleRateHz;

    /// <summary>What a MIDI download is like unless the page chooses otherwise.</summary>
    public MidiFileOptions MidiOptions => midiOptions;

    public SavedSettings Saved => host.Saved;

    public Settings Settings { get; set; } = first;

    /// <summary>The input's clock.</summary>
    public double Seconds { get; set; }

    /// <summary>The reference for A4 in force.</summary>
    public double TuningHz { get; set; } = first.Engine.TuningHz;

    public bool HasEnded { get; set; }

    /// <summary>Whether a page is following the feed.</summary>
    public bool IsWatched { get; set; }

    public string[] ProfileNames() => host.ProfileNames();

    /// <summary>Loads the profiles that settings name, or throws a <see cref="UsageException"/>.</summary>
    public Settings Resolve(Settings settings) => host.ResolveInstruments(settings);

    /// <summary>Returns once <see cref="Settings"/> shows the change.</summary>
    public void Change(Func<Settings, Settings> change)
    {
        lock (changing)
        {
            var before = Settings;
            var after = change(before);
            after = after.Engine.Instruments.SequenceEqual(before.Engine.Instruments) ? after : Resolve(after);
            Ask(Order.Settings, fields => fields.PutSettings(before.Preset, before.Values).PutSettings(after.Preset, after.Values));
        }
    }

    /// <summary>If the monitor is started again, it gets this control before it hears anything.</summary>
    public void Keep(string control, string value) => Tell(Order.Keep, fields => fields.PutText(control).PutText(value));

    /// <summary>The link's thread. It must go on reading while a long order is being written, so then it gives up.</summary>
    public bool TryTell(Order order, Action<LinkWriter> putFields)
    {
        bool isFree = writing.TryEnter();
        if (isFree)
        {
            Tell(order, putFields);
            writing.Exit();
        }

        return isFree;
    }

    /// <summary>Gives an order that has no reply. Once the player has gone, it is lost.</summary>
    public void Tell(Order order, Action<LinkWriter>? putFields = null)
    {
        lock (writing)
        {
            try
            {
                putFields?.Invoke(link);
                link.End(order).Flush();
            }
            catch (IOException)
            {
                // The link's thread is about to find the other pipe closed too.
            }
        }
    }

    /// <summary>Makes a request and waits for its answer.</summary>
    public byte[] Ask(Order order, Action<LinkWriter>? putFields = null)
    {
        int number = Interlocked.Increment(ref requests);
        var reply = (unanswered[number] = new()).Task;
        Tell(order, fields =>
        {
            fields.Put(number);
            putFields?.Invoke(fields);
        });
        bool isAnswered = reply.Wait(Patience);
        unanswered.TryRemove(number, out _);
        return (isAnswered ? reply.Result : throw new IOException("rtpitch does not answer; a driver may be stuck")) switch
        {
            (Outcome.Done, var answer) => answer,
            (Outcome.Wrong, var reason) => throw new FormatException(Encoding.UTF8.GetString(reason)),
            (_, var reason) => throw new IOException(Encoding.UTF8.GetString(reason)),
        };
    }

    /// <summary>The link's thread.</summary>
    public void TakeLearned(LinkReader news) => Learned?.Invoke(new(news.TakeText()!, news.Take<int>()));

    /// <summary>The link's thread.</summary>
    public void TakeReply(LinkReader reply) =>
        unanswered.GetValueOrDefault(reply.Take<int>())?.SetResult((reply.Take<Outcome>(), [.. reply.TakeAll<byte>()]));
}
