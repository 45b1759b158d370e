using System.Runtime.InteropServices;
using RealtimePitch.Dsp;

namespace RealtimePitch.Plugin.Takes;

/// <summary>A note's pitch and level at one hop. There are many, so they keep only what the editing and the roll need.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct KeptPitch(double Seconds, int NoteId, float Pitch, float LevelDb);

/// <summary>Any other event, with its instrument as a place in the catalogue, and how many pitches came before it.</summary>
internal readonly record struct KeptEvent(NoteEvent Event, int Instrument, long PitchesBefore);

/// <summary>
/// What the engine has reported, on one clock and with one series of ids however often it restarts. The audio thread writes, and the
/// editor reads. In ten minutes there is room for 18 notes a second, and for the pitches of seven at once; beyond that the take is
/// shorter, or its oldest notes have no bends.
/// </summary>
internal sealed class Take : IDisposable
{
    public const double KeptSeconds = 600;

    /// <summary>Hindsight has judged a note by this long after its end.</summary>
    private const double HindsightSeconds = 0.6;

    private double engineStartSeconds;
    private long idsBeforeEngineStart;
    private long lastNoteId;
    private double lastOffSeconds;
    private int soundingNotes;

    public History<KeptEvent> Events { get; } = new(1 << 15);

    public History<KeptPitch> Pitches { get; } = new(1 << 19);

    public Timeline Timeline { get; } = new();

    /// <summary>The audio that has passed, up to the present block.</summary>
    public double NowSeconds { get; set; }

    public long LastNoteId => Volatile.Read(ref lastNoteId);

    public double LastOnSeconds { get; private set; }

    /// <summary>Where the user last began a new take.</summary>
    public double ClearedSeconds { get; set; }

    /// <summary>A pause after the last note does not count, so that no take is lost to a tea break.</summary>
    public double StartSeconds => Math.Max(ClearedSeconds, LastOnSeconds - KeptSeconds);

    /// <summary>Whether the engine could settle every note now, and no one would hear it.</summary>
    public bool IsAtRest => soundingNotes == 0 && NowSeconds - lastOffSeconds >= HindsightSeconds;

    /// <summary>The engine's clock and ids start again, this far into the block.</summary>
    public void Restart(double secondsIntoBlock) =>
        (engineStartSeconds, idsBeforeEngineStart, soundingNotes) = (NowSeconds + secondsIntoBlock, lastNoteId, 0);

    public void Add(ReadOnlySpan<NoteEvent> reports)
    {
        foreach (ref readonly var report in reports)
        {
            long id = report.NoteId == 0 ? 0 : report.NoteId + idsBeforeEngineStart;
            double seconds = report.TimeSeconds + engineStartSeconds, sentSeconds = report.SentSeconds + engineStartSeconds;
            if (report.Kind is NoteEventKind.Pitch or NoteEventKind.PastPitch)
            {
                Pitches.Add(new(seconds, (int)id, report.Pitch, report.LevelDb));
                continue;
            }

            var kept = report with
            {
                NoteId = id,
                TimeSeconds = seconds,
                SentSeconds = sentSeconds,
                EndSeconds = report.EndSeconds + engineStartSeconds,
                Instrument = null,
            };
            Events.Add(new(kept, PlaceOf(report.Instrument), Pitches.Count));
            if (report.Kind == NoteEventKind.On)
            {
                (lastNoteId, LastOnSeconds, soundingNotes) = (Math.Max(lastNoteId, id), sentSeconds, soundingNotes + 1);
            }
            else if (report.Kind == NoteEventKind.Off)
            {
                (lastOffSeconds, soundingNotes) = (sentSeconds, soundingNotes - 1);
            }
        }
    }

    /// <summary>The take's first note-on, looked for from an index on. That is left at the end if there is none.</summary>
    public NoteEvent? FindFirstNote(ref long index)
    {
        for (index = Math.Max(index, Events.First); index < Events.Count; index++)
        {
            if (Events.TryRead(index, out var kept) && kept.Event.Kind == NoteEventKind.On && kept.Event.SentSeconds >= StartSeconds)
            {
                return kept.Event;
            }
        }

        return null;
    }

    /// <summary>Gives the take's events so far in their order, as the engine did.</summary>
    public void Replay(Action<NoteEvent> consume)
    {
        var (startSeconds, end, pitchesEnd, pitch) = (StartSeconds, Events.Count, Pitches.Count, -1L);
        for (long index = Events.First; index < end; index++)
        {
            if (Events.TryRead(index, out var kept) && kept.Event.SentSeconds >= startSeconds)
            {
                pitch = pitch < 0 ? kept.PitchesBefore : pitch;
                ReplayPitches(ref pitch, kept.PitchesBefore, consume);
                if (kept.Event.Kind != NoteEventKind.Unsent || kept.Event.TimeSeconds >= startSeconds)
                {
                    consume(kept.Event with { Instrument = kept.Instrument < 0 ? null : InstrumentCatalog.All[kept.Instrument].Name });
                }
            }
        }

        ReplayPitches(ref pitch, pitchesEnd, consume);
    }

    public void Dispose()
    {
        Events.Dispose();
        Pitches.Dispose();
        Timeline.Dispose();
    }

    private static int PlaceOf(string? instrument)
    {
        int place = instrument is null ? -1 : InstrumentCatalog.All.Count - 1;
        while (place >= 0 && InstrumentCatalog.All[place].Name != instrument)
        {
            place--;
        }

        return place;
    }

    private void ReplayPitches(ref long index, long end, Action<NoteEvent> consume)
    {
        for (; index < end; index++)
        {
            if (Pitches.TryRead(index, out var kept))
            {
                consume(new()
                {
                    Kind = NoteEventKind.Pitch,
                    NoteId = kept.NoteId,
                    TimeSeconds = kept.Seconds,
                    SentSeconds = kept.Seconds,
                    Pitch = kept.Pitch,
                    LevelDb = kept.LevelDb,
                });
            }
        }
    }
}
