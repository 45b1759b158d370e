using RealtimePitch.Devices.Threading;
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Midi;
using RealtimePitch.Midi.Playing;

namespace RealtimePitch.Realtime.Sound;

/// <summary>
/// The built-in synth. The analysis thread posts note events, and an output's callback performs them as the port does, from the start of
/// its next buffer; neither allocates or locks. If the queue fills, as when the output has stopped, events are refused until the callback
/// has released every note. A note that still sounds then comes back with its next pitch.
/// </summary>
internal sealed class Synthesiser
{
    private const int SliceSamples = 32;
    private const float Ceiling = 0.9f;
    private const float LimiterRecoverySeconds = 0.3f;
    private const float VolumeGlideSeconds = 0.01f;

    private readonly SpscRing<(Posted Kind, NoteEvent Note)> queue = new(4096);

    /// <summary>While it is full, the latest waits with the analysis thread.</summary>
    private readonly SpscRing<MidiLayout> layouts = new(2);
    private readonly Performer performer = new();

    /// <summary>Room for as many notes in their release as can sound.</summary>
    private readonly SynthNote[] notes = [.. Enumerable.Range(0, 2 * EngineOptions.MaxNotes).Select(_ => new SynthNote())];
    private readonly float[] slice = new float[SliceSamples];
    private volatile bool isOn;
    private volatile float volume;
    private volatile SynthVoice voice;
    private volatile bool isSustaining;
    private volatile bool isFreezing;
    private volatile bool hasOverflowed;
    private volatile float tuningHz = 440;
    private MidiLayout? waitingLayout;
    private MidiLayout layout;
    private float volumeGain;
    private float limiterGain = 1;

    public Synthesiser(Settings settings)
    {
        // Has the compiler go through a note's path before the first real one.
        Adjust(settings.Values.With(SettingTable.Synth, 1));
        foreach (var kind in (ReadOnlySpan<NoteEventKind>)[NoteEventKind.On, NoteEventKind.Pitch, NoteEventKind.Off])
        {
            Post(new() { Kind = kind, NoteId = 1, Pitch = 60 }, isMuted: false);
            EndHop();
            Render(new float[2], 2, PitchEngine.MinSampleRateHz);
        }

        Adjust(settings.Values);
    }

    private enum Posted
    {
        Note,
        MutedNote,
        HopEnd,
        Stall,
    }

    /// <summary>Any thread. It plays at the engine's reference, so that it is in tune with the player.</summary>
    public double TuningHz { set => tuningHz = (float)value; }

    /// <summary>The analysis thread. A new voice applies from the next note.</summary>
    public void Adjust(in SettingValues values)
    {
        (isOn, volume) = (values[SettingTable.Synth] != 0, (float)values[SettingTable.SynthVolume]);
        (voice, waitingLayout) = ((SynthVoice)values[SettingTable.SynthVoice], MidiLayout.For(values));
        PassLayout();
    }

    /// <summary>Any thread.</summary>
    public void Pedal(bool sustain, bool freeze) => (isSustaining, isFreezing) = (sustain, freeze);

    /// <summary>The analysis thread. Ends every note, those that a pedal holds too.</summary>
    public void Panic() => hasOverflowed = true;

    /// <summary>The analysis thread.</summary>
    public void Post(in NoteEvent note, bool isMuted)
    {
        if (note.Kind is NoteEventKind.On or NoteEventKind.Pitch or NoteEventKind.Off)
        {
            Post(isMuted ? Posted.MutedNote : Posted.Note, note);
        }
    }

    /// <summary>The analysis thread, after each hop's events.</summary>
    public void EndHop()
    {
        PassLayout();
        Post(Posted.HopEnd, default);
    }

    /// <summary>The analysis thread, when the input has stopped coming.</summary>
    public void Stall() => Post(Posted.Stall, default);

    /// <summary>The output's thread. Every channel gets the same.</summary>
    public void Render(Span<float> interleaved, int channels, int sampleRateHz)
    {
        TakeEvents();
        float goalGain = isOn ? volume * volume * 2 : 0;
        float volumeShare = 1 / (VolumeGlideSeconds * sampleRateHz), recoveryShare = 1 / (LimiterRecoverySeconds * sampleRateHz);
        while (interleaved.Length >= channels)
        {
            var mix = slice.AsSpan(0, Math.Min(SliceSamples, interleaved.Length / channels));
            mix.Clear();
            foreach (var note in notes)
            {
                if (note.IsAudible)
                {
                    note.AddTo(mix, sampleRateHz, tuningHz);
                }
            }

            foreach (float sample in mix)
            {
                // The small offset keeps a volume of 0 out of denormals.
                volumeGain += (goalGain - volumeGain + 1e-12f) * volumeShare;
                limiterGain = Math.Min(limiterGain + (1 - limiterGain) * recoveryShare, Ceiling / Math.Abs(sample * volumeGain));
                interleaved[..channels].Fill(sample * volumeGain * limiterGain);
                interleaved = interleaved[channels..];
            }
        }
    }

    private void PassLayout() => waitingLayout = waitingLayout is { } next && layouts.TryWrite(next) ? null : waitingLayout;

    private void Post(Posted kind, in NoteEvent note)
    {
        // While it is off, nobody reads the queue, and all that was in it is stale.
        if (!hasOverflowed && (!isOn || !queue.TryWrite((kind, note))))
        {
            hasOverflowed = true;
        }
    }

    private void TakeEvents()
    {
        while (layouts.TryRead(out var next))
        {
            performer.Adjust(layout = next);
        }

        Sound(performer.Pedal(isSustaining, isFreezing));
        bool hadOverflowed = hasOverflowed;
        while (queue.TryRead(out var posted))
        {
            if (!hadOverflowed)
            {
                Perform(posted.Kind, posted.Note);
            }
        }

        if (hadOverflowed)
        {
            Sound(performer.ReleaseAll());
            hasOverflowed = false;
        }
    }

    private void Perform(Posted kind, in NoteEvent note)
    {
        if (kind == Posted.MutedNote)
        {
            Sound(performer.Mute(1 << note.Stream));
            performer.Mute(0);
            return;
        }

        Sound(kind switch
        {
            Posted.HopEnd => performer.EndHop(),
            Posted.Stall => performer.Stall(),
            _ when note.Kind == NoteEventKind.Pitch && !performer.Follows(note.NoteId) =>
                performer.Take(note with { Kind = NoteEventKind.On }),
            _ => performer.Take(note),
        });
    }

    private void Sound(ReadOnlySpan<NoteEvent> events)
    {
        for (int i = 0; i < events.Length; i++)
        {
            // A slurred note takes over the sound of the one whose Off comes next.
            ref readonly var report = ref events[i];
            var own = Find(events[report is { Kind: NoteEventKind.On, IsSlurred: true } ? i + 1 : i].NoteId);
            if (report.Kind == NoteEventKind.Off)
            {
                own?.Release();
            }
            else if (own is not null)
            {
                own.Follow(report, layout.ExpressionOf(report.LevelDb));
            }
            else
            {
                Quietest()?.Begin(report, Timbre.Of(voice, layout.ProgramFor(report)), layout.ExpressionOf(report.LevelDb));
            }
        }
    }

    private SynthNote? Find(long noteId)
    {
        SynthNote? own = null;
        foreach (var note in notes)
        {
            own = note.NoteId == noteId ? note : own;
        }

        return own;
    }

    private SynthNote? Quietest()
    {
        SynthNote? quietest = null;
        foreach (var note in notes)
        {
            quietest = note.NoteId == 0 && !(note.Gain >= quietest?.Gain) ? note : quietest;
        }

        return quietest;
    }
}
