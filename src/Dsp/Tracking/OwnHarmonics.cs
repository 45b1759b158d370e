using RealtimePitch.Dsp.FrontEnd;

namespace RealtimePitch.Dsp.Tracking;

/// <summary>
/// In a chord, harmonics of several notes fall in one filter, and pull each note's pitch toward the others': a player who is 20 cents
/// sharp reads as 11. So each note is read again from the harmonics that it has to itself. No decision depends on that reading.
/// </summary>
internal static class OwnHarmonics
{
    private const int Harmonics = 12;
    private const float ReachSemitones = 0.7f;

    /// <summary>A shared harmonic still counts a little, for a note that has no other.</summary>
    private const float SharedWeight = 0.03f;

    /// <summary>Another note's harmonic within this many bandwidths is in the same filter.</summary>
    private const float SharedBandwidths = 2;

    private static readonly float[] Intervals = [.. Enumerable.Range(1, Harmonics).Select(Grid.HarmonicSemitones)];

    /// <summary>Whether there are players to be compared.</summary>
    public static bool AreWanted(in EngineOptions options) =>
        options.Sound != SoundKind.Speech && (options.Voices > 1 || options.Instruments.Count > 1 || options.Sound == SoundKind.Sustained);

    /// <summary>Fills in <see cref="NoteEvent.OwnCents"/> and <see cref="NoteEvent.Masking"/> for one hop's events.</summary>
    public static void Read(Span<NoteEvent> events, Spectrum spectrum)
    {
        Span<float> soundingHz = stackalloc float[EngineOptions.MaxNotes];
        int count = 0;
        foreach (ref readonly var report in events)
        {
            if (report.Kind == NoteEventKind.Pitch && count < soundingHz.Length)
            {
                soundingHz[count++] = report.FrequencyHz;
            }
        }

        foreach (ref var report in count > 1 ? events : [])
        {
            if (report.Kind == NoteEventKind.Pitch)
            {
                var (cents, masking) = Read(report.Pitch, report.FrequencyHz, soundingHz[..count], spectrum);
                report = report with { OwnCents = cents, Masking = masking };
            }
        }
    }

    private static (float Cents, float Masking) Read(float pitch, float hz, ReadOnlySpan<float> soundingHz, Spectrum spectrum)
    {
        float all = 1e-18f, own = 1e-20f, misses = 0;
        for (int harmonic = 1; harmonic <= Harmonics; harmonic++)
        {
            float expected = pitch + Intervals[harmonic - 1];
            int bin = Math.Max(0, (int)(Grid.BinOfPitch(expected) + 0.5f));
            if (bin >= Grid.Bins)
            {
                break;
            }

            float steadiness = 1 - spectrum.Unsteadiness[bin], miss = Grid.PitchOfBin(bin) + spectrum.SharpDetuning[bin] - expected;
            float strength = spectrum.Sharp[bin] / harmonic * steadiness * steadiness * steadiness;
            float weight = Math.Abs(miss) >= ReachSemitones ? 0
                : IsShared(harmonic * hz, hz, soundingHz) ? SharedWeight * strength : strength;
            (all, own, misses) = (all + strength, own + weight, misses + weight * miss);
        }

        return (100 * misses / own, 1 - own / all);
    }

    private static bool IsShared(float harmonicHz, float ownHz, ReadOnlySpan<float> soundingHz)
    {
        float reachHz = SharedBandwidths * (float)SlidingCqt.SharpBandwidthHz(harmonicHz);
        foreach (float hz in soundingHz)
        {
            if (hz != ownHz && Math.Abs(harmonicHz - Math.Max(1, MathF.Round(harmonicHz / hz)) * hz) < reachHz)
            {
                return true;
            }
        }

        return false;
    }
}
