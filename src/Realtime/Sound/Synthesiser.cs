using RealtimePitch.Devices.Threading;
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;

namespace RealtimePitch.Realtime.Sound;

/// <summary>
/// The built-in synth. The analysis thread posts note events, and an output's callback renders them from the start of its next
/// buffer; neither allocates or locks. If the queue fills, as when the output has stopped, events are refused until the callback
/// has released every note. A note that still sounds then comes back with its next pitch.
/// </summary>
internal sealed class Synthesiser
{
    private const int SliceSamples = 32;
    private const float Ceiling = 0.9f;
    private const float LimiterRecoverySeconds = 0.3f;
    private const float VolumeGlideSeconds = 0.01f;

    private readonly SpscRing<NoteEvent> queue = new(4096);

    /// <summary>Room for as many notes in their release as can sound.</summary>
    private readonly SynthNote[] notes = [.. Enumerable.Range(0, 2 * EngineOptions.MaxNotes).Select(_ => new SynthNote())];
    private readonly float[] slice = new float[SliceSamples];
    private volatile bool isOn;
    private volatile float volume;
    private volatile SynthVoice voice;
    private volatile bool hasOverflowed;
    private volatile float tuningHz = 440;
    private float volumeGain;
    private float limiterGain = 1;

    public Synthesiser(Settings settings)
    {
        // Has the compiler go through a note's path before the first real one.
        Adjust(settings.Values.With(SettingTable.Synth, 1));
        foreach (var kind in (ReadOnlySpan<NoteEventKind>)[NoteEventKind.On, NoteEventKind.Pitch, NoteEventKind.Off])
        {
            Post(new() { Kind = kind, NoteId = 1, Pitch = 60 }, isMuted: false);
            Render(new float[2], 2, PitchEngine.MinSampleRateHz);
        }

        Adjust(settings.Values);
    }

    /// <summary>Any thread. It plays at the engine's reference, so that it is in tune with the player.</summary>
    public double TuningHz { set => tuningHz = (float)value; }

    /// <summary>The analysis thread. A new voice applies from the next note.</summary>
    public void Adjust(in SettingValues values) => (isOn, volume, voice) =
        (values[SettingTable.Synth] != 0, (float)values[SettingTable.SynthVolume], (SynthVoice)values[SettingTable.SynthVoice]);

    /// <summary>The analysis thread.</summary>
    public void Post(in NoteEvent note, bool isMuted)
    {
        if (note.Kind is NoteEventKind.On or NoteEventKind.Pitch or NoteEventKind.Off && !hasOverflowed)
        {
            // While it is off, nobody reads the queue, and all that was in it is stale.
            if (!isOn || !queue.TryWrite(isMuted ? note with { Kind = NoteEventKind.Off } : note))
            {
                hasOverflowed = true;
            }
        }
    }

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

    private void TakeEvents()
    {
        bool hadOverflowed = hasOverflowed;
        while (queue.TryRead(out var note))
        {
            if (!hadOverflowed)
            {
                Take(note);
            }
        }

        if (hadOverflowed)
        {
            foreach (var note in notes)
            {
                note.Release();
            }

            hasOverflowed = false;
        }
    }

    private void Take(in NoteEvent report)
    {
        SynthNote? own = null, quietest = null;
        foreach (var note in notes)
        {
            own = note.NoteId == report.NoteId ? note : own;
            quietest = note.NoteId == 0 && !(note.Gain >= quietest?.Gain) ? note : quietest;
        }

        if (report.Kind == NoteEventKind.Off)
        {
            own?.Release();
        }
        else if (own is not null)
        {
            own.Follow(report);
        }
        else
        {
            quietest?.Begin(report, Patch.Of(voice));
        }
    }
}
