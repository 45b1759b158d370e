using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Instruments;

namespace RealtimePitch.Dsp.Streams;

/// <summary>Turns a note's model, as far as it has unfolded, into evidence about its player.</summary>
internal sealed class NoteDescriber(TimbreModel model, Candidates candidates)
{
    /// <summary>Of a player's notes about their mean.</summary>
    public const float PitchDeviationSemitones = 4;

    /// <summary>A note this long counts in full.</summary>
    private const float WholeNoteSeconds = 0.5f;

    /// <summary>Real players vary more from note to note than the sampled ones that the model measured.</summary>
    private const float TimbreWeight = 0.4f;
    private const float EarlyWeight = 0.6f;

    private readonly float[] features = new float[NoteFeatures.Slots];
    private readonly float[] logProbabilities = new float[InstrumentCatalog.BuiltInCount];

    public void Describe(StreamNote note, NoteModel noteModel)
    {
        NoteFeatures.Describe(noteModel, features);
        bool isEarly = !noteModel.Attack.IsFitted;
        var (evidence, projection) = (note.Evidence, isEarly ? model.Early : model.Whole);
        float weight = Math.Min(1, noteModel.AgeHops * Grid.HopSeconds / WholeNoteSeconds);
        projection.Map.Apply(features, evidence.Moments);
        for (int i = 0; i < TimbreModel.Dimensions; i++)
        {
            evidence.Precisions[i] = projection.Precision[i] * TimbreWeight * (isEarly ? EarlyWeight : weight);
            evidence.Moments[i] *= evidence.Precisions[i];
        }

        evidence.SetPitch(note.Pitch, (note.Phase == NotePhase.Sounding ? 1 : weight) / MathF.Pow(PitchDeviationSemitones, 2));
        evidence.Weight = isEarly ? 0 : weight;
        Array.Clear(logProbabilities);
        if (!isEarly && candidates.Count > 1)
        {
            model.Classify(features, logProbabilities);
        }

        candidates.Vote(logProbabilities, note.Pitch, isEarly ? 0.5f : weight, evidence.Votes);
    }
}
