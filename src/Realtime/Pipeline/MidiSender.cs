using RealtimePitch.Devices;
using RealtimePitch.Devices.Threading;
using RealtimePitch.Dsp;
using RealtimePitch.Midi;

namespace RealtimePitch.Realtime.Pipeline;

/// <summary>
/// The MIDI thread, which alone waits for the port. The analysis posts to it, or sends in its place, and never waits: if the queue
/// fills, everything is refused until the sender has caught up and released every note.
/// </summary>
internal sealed class MidiSender(MidiLayout firstLayout, IMidiPort? firstPort, bool isRealTime)
{
    private const double LatencyDecayPerHop = 0.99;

    private readonly SpscRing<Item> queue = new(4096);
    private readonly Doorbell bell = new();
    private readonly MidiEncoder encoder = new();
    private readonly PortGate port = new(firstPort);
    private MidiLayout layout = firstLayout;
    private MidiLayout latestLayout = firstLayout;
    private Baton baton = new(isHeld: true);

    // How many items were posted in all, and how many up to the latest that may send more than a note does.
    private long postedItems;
    private long heavyItems;
    private volatile bool isLeavingPort;
    private volatile bool hasOverflowed;
    private volatile bool isComplete;
    private int mutedStreams;
    private long refusedNotes;
    private long queuedNotes;
    private long takenNotes;
    private long staleNotes;

    private enum ItemKind
    {
        Note,
        HopEnd,
        Layout,
        Panic,
        Stall,
    }

    /// <summary>Gets a copy of all that is meant for the port, also where there is none.</summary>
    public SentTap? Sent { get; init; }

    /// <summary>From a hop's last sample captured to its events handed to the port.</summary>
    public DurationHistogram Latencies { get; } = new();

    /// <summary>The peak of those over the last second or so.</summary>
    public double RecentLatencyMs { get; private set; }

    /// <summary>Refused, too old, meant for a lost port, or still in the queue.</summary>
    public long UnsentNotes => refusedNotes + staleNotes + port.WithheldNotes + queuedNotes - takenNotes;

    public int MutedStreams => Volatile.Read(ref mutedStreams);

    public (bool Sustain, bool Freeze) Pedals { get; private set; }

    public Echoes Echoes => port.Echoes;

    public bool IsBlocked => port.IsBlocked;

    public bool IsBehind => (queue.Count > queue.Capacity / 8 && !IsBlocked) || Sent?.IsBehind == true;

    /// <param name="note">Any event; those that no port carries are left out.</param>
    /// <param name="heardTicks">When the sample that caused it was captured.</param>
    public void Post(in NoteEvent note, long heardTicks = 0)
    {
        if (note.Kind is NoteEventKind.On or NoteEventKind.Pitch or NoteEventKind.Off)
        {
            ref long count = ref TryPost(new(ItemKind.Note, Ticks.Now, note, HeardTicks: heardTicks)) ? ref queuedNotes : ref refusedNotes;
            count += note.Kind == NoteEventKind.On ? 1 : 0;
        }
    }

    public void PostHopEnd(long capturedTicks) => TryPost(new(ItemKind.HopEnd, capturedTicks));

    public void PostLayout(MidiLayout newLayout) => TryPost(new(ItemKind.Layout, Layout: latestLayout = newLayout));

    public void PostPanic() => TryPost(new(ItemKind.Panic));

    public void PostStall() => TryPost(new(ItemKind.Stall));

    /// <summary>The poster: sends the notes itself, as far as the port takes them without waiting. False if any are left.</summary>
    public bool TrySendNow()
    {
        if (queue.Count == 0 || postedItems - queue.Count < heavyItems || hasOverflowed || !baton.TryTake())
        {
            return queue.Count == 0;
        }

        try
        {
            while (port.TryBeginDirect())
            {
                try
                {
                    if (!queue.TryRead(out var item))
                    {
                        return true;
                    }

                    Handle(item);
                }
                finally
                {
                    port.EndDirect();
                }
            }

            return false;
        }
        finally
        {
            baton.Release();
        }
    }

    public void Wake()
    {
        if (queue.Count > 0)
        {
            bell.Ring();
        }
    }

    /// <summary>Any thread.</summary>
    public void SetMuted(int stream, bool isMuted)
    {
        _ = isMuted ? Interlocked.Or(ref mutedStreams, 1 << stream) : Interlocked.And(ref mutedStreams, ~(1 << stream));
        bell.Ring();
    }

    /// <summary>Any thread.</summary>
    public void SetPedals(bool sustain, bool freeze)
    {
        Pedals = (sustain, freeze);
        bell.Ring();
    }

    /// <summary>Any thread. Ends the notes on the port and sends it no more; gives up after a second if the port is blocked.</summary>
    public void LeavePort()
    {
        isLeavingPort = true;
        bell.Ring();
        SpinWait.SpinUntil(() => !isLeavingPort, 1000);
        isLeavingPort = false;
    }

    /// <summary>Any thread. Fails while a send is blocked; on success the former port is no longer in use.</summary>
    /// <param name="newPort">Null for none.</param>
    /// <param name="isLost">Whether there should be one, so that notes count as unsent.</param>
    public bool TryReplacePort(IMidiPort? newPort, bool isLost = false)
    {
        bool isReplaced = port.TryReplace(newPort, isLost);
        bell.Ring();
        return isReplaced;
    }

    /// <summary>Call after the last post.</summary>
    public void Complete()
    {
        isComplete = true;
        bell.Ring();
    }

    public void Run()
    {
        try
        {
            SendUntilComplete();
            Send(encoder.Silence());
        }
        finally
        {
            port.ReleaseAll();
        }
    }

    private void SendUntilComplete()
    {
        _ = isRealTime && Worker.TryBecomeRealTime(RealTimeRank.Sender);
        WarmUp();
        Send(encoder.Start(layout));
        Send(encoder.Silence());
        for (bool wasComplete = false; !wasComplete;)
        {
            baton.Release();
            bell.Wait(1000);
            while (!baton.TryTake())
            {
                bell.Wait(1);
            }

            wasComplete = isComplete;
            SendWhatWaits();
        }
    }

    private void SendWhatWaits()
    {
        bool hadOverflowed = hasOverflowed;
        if (isLeavingPort)
        {
            Send(encoder.Silence());
            TryReplacePort(null);
            isLeavingPort = false;
        }

        if (port.TakeIsNew())
        {
            StartAfresh();
        }

        Send(encoder.Mute(MutedStreams));
        Send(encoder.Pedal(Pedals.Sustain, Pedals.Freeze));
        while (queue.TryRead(out var item))
        {
            Handle(item);
        }

        if (hadOverflowed)
        {
            layout = latestLayout;
            StartAfresh();
            hasOverflowed = false;
        }
    }

    // Has the compiler go through a note's path before the first real one.
    private static void WarmUp()
    {
        var spare = new MidiEncoder();
        spare.Start(new(MidiMode.Mpe, true));
        foreach (var kind in (ReadOnlySpan<NoteEventKind>)[NoteEventKind.On, NoteEventKind.Pitch, NoteEventKind.Off])
        {
            spare.Encode(new() { Kind = kind, SentSeconds = (int)kind });
        }
    }

    private bool TryPost(in Item item)
    {
        if (!hasOverflowed && queue.TryWrite(item))
        {
            postedItems++;
            heavyItems = item.Kind is ItemKind.Note or ItemKind.HopEnd ? heavyItems : postedItems;
            return true;
        }

        hasOverflowed = true;
        bell.Ring();
        return false;
    }

    // Some note-offs never reached the receiver, so it may hold notes that we no longer know of.
    private void StartAfresh()
    {
        Send(encoder.Panic());
        Send(encoder.Start(layout));
    }

    private void Handle(in Item item)
    {
        switch (item.Kind)
        {
            case ItemKind.Note:
                HandleNote(item);
                break;
            case ItemKind.HopEnd:
                Sent?.EndHop();
                Send(encoder.EndHop(), item.Ticks);
                double latencyMs = 1000 * Ticks.SecondsSince(item.Ticks);
                Latencies.Add(latencyMs);
                RecentLatencyMs = Math.Max(latencyMs, LatencyDecayPerHop * RecentLatencyMs);
                break;
            case ItemKind.Layout:
                Send(encoder.Adjust(layout = item.Layout));
                break;
            case ItemKind.Stall:
                Send(encoder.Stall());
                break;
            case ItemKind.Panic:
                Send(encoder.Panic());
                break;
        }
    }

    private void HandleNote(in Item item)
    {
        int notes = item.Note.Kind == NoteEventKind.On ? 1 : 0;
        takenNotes += notes;
        Sent?.Hear(item.Note.SentSeconds);

        // A pipe into files has no clock to be late by.
        bool isStale = (isRealTime || port.IsOpen) && Ticks.SecondsSince(item.Ticks) >= TimedMessage.StaleSeconds;
        if (item.Note.Kind == NoteEventKind.Off || !isStale)
        {
            Send(encoder.Encode(item.Note), item.HeardTicks);
        }
        else
        {
            staleNotes += notes;
        }
    }

    private void Send(ReadOnlySpan<MidiMessage> messages, long heardTicks = 0)
    {
        foreach (var message in messages)
        {
            Sent?.Add(message);
            port.Send(message, heardTicks);
        }
    }

    private readonly record struct Item(
        ItemKind Kind, long Ticks = 0, NoteEvent Note = default, MidiLayout Layout = default, long HeardTicks = 0);
}
