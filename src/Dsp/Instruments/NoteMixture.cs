using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Simd;

namespace RealtimePitch.Dsp.Instruments;

/// <summary>The models of all sounding notes, which share out the spectrum between them (Wu et al. 2011, section III.A).</summary>
internal sealed class NoteMixture
{
    private const int StartingSteps = 2;

    /// <summary>The sounding models come first.</summary>
    private readonly NoteModel[] models = [.. Enumerable.Range(0, EngineOptions.MaxNotes).Select(_ => new NoteModel())];
    private readonly float[] expected = new float[Grid.Bins + Lanes.Widest];
    private readonly SpectrumHistory history = new();
    private int count;
    private int hopsUntilFrame;

    public bool IsFull => count == models.Length;

    public void Reset()
    {
        (count, hopsUntilFrame) = (0, 0);
        history.Reset();
    }

    /// <summary>Once a hop, before that hop's notes begin.</summary>
    public void Advance(Spectrum spectrum)
    {
        history.Add(spectrum);
        bool hasFittedAttack = false;
        foreach (var model in models.AsSpan(0, count))
        {
            model.GrowOlder();
            if (!hasFittedAttack && !model.Attack.IsFitted && model.AgeHops >= AttackModel.AgeHops)
            {
                model.Attack.Fit(model.Pitch, model.Audible, model.AgeHops, history);
                hasFittedAttack = true;
            }
        }

        if (--hopsUntilFrame <= 0 && count > 0)
        {
            hopsUntilFrame = NoteModel.HopsPerFrame;
            Expect();
            foreach (var model in models.AsSpan(0, count))
            {
                model.Maximise(expected, spectrum);
            }
        }
    }

    /// <summary>A model with a first fit, so that there is a timbre to choose the note's stream by.</summary>
    public NoteModel Begin(float pitch, int ageHops, Spectrum spectrum)
    {
        var model = models[count++];
        model.Begin(pitch, ageHops, spectrum);
        for (int step = 0; step < StartingSteps; step++)
        {
            Expect();
            model.Sums.Clear();
            model.Maximise(expected, spectrum);
            model.Steer(pitch);
        }

        return model;
    }

    public void End(NoteModel model)
    {
        int at = 0;
        while (models[at] != model)
        {
            at++;
        }

        models.AsSpan(at + 1, --count - at).CopyTo(models.AsSpan(at));
        models[count] = model;
    }

    private void Expect()
    {
        Array.Clear(expected);
        foreach (var model in models.AsSpan(0, count))
        {
            model.Expect(expected);
        }
    }
}
