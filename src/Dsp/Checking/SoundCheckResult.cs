using System.Numerics;
using static System.FormattableString;

namespace RealtimePitch.Dsp.Checking;

/// <summary>One line of a sound check's report.</summary>
/// <param name="Topic">Notes, Gate, Velocity, Hum, Level or Tuning.</param>
/// <param name="Text">What was found and, if need be, what to do about it.</param>
/// <param name="IsProblem">Whether the player should act.</param>
public sealed record Finding(string Topic, string Text, bool IsProblem);

/// <summary>What a <see cref="SoundCheck"/> has found.</summary>
public sealed class SoundCheckResult
{
    private const int LeastNotes = 3;

    /// <summary>The gate lies this far over the room's peak, or higher where the notes leave room, to stop handling noise too.</summary>
    private const double OverNoiseDb = 6;
    private const double UnderSoftNotesDb = 20;
    private const double LeastUnderSoftNotesDb = 4;

    /// <summary>Soft and hard notes go to about 35 and 115, which leaves room beyond them.</summary>
    private const double SoftVelocity = 35;
    private const double HardVelocity = 115;
    private const double MostStretch = 2.5;
    private const int LeastVelocitySpread = 8;
    private const double LowPeakDb = -36;
    private const double InTuneCents = 8;

    private readonly List<Finding> findings = [];

    internal SoundCheckResult(
        double? noiseDb, bool isSilence, (int Hz, double LevelDb)? hum, long clippedSamples, CheckedNote[] notes, double referenceHz)
    {
        HasNotes = notes.Length >= LeastNotes;
        if (HasNotes)
        {
            Calibration = new(ChooseGate(noiseDb, isSilence, Spread(notes, note => note.PeakDb).Low), ChooseVelocities(notes));
        }
        else
        {
            Add("Notes", $"Too few stood out from the background. Check the input and its gain; keep silent first, then play.", true);
        }

        Add("Hum", hum is var (hz, levelDb)
            ? (FormattableString)$"{hz} Hz mains hum at {levelDb:F0} dB. Try another cable or socket, or turn away from screens and lamps."
            : $"None was heard.", hum is not null);
        ReportLevel(clippedSamples, notes);
        if (HasNotes)
        {
            ReportTuning(notes, referenceHz);
        }
    }

    /// <summary>Whether enough notes were heard to tell anything about them.</summary>
    public bool HasNotes { get; }

    /// <summary>The gate and the velocity range.</summary>
    public Calibration Calibration { get; }

    /// <summary>The report, in sentences for the player.</summary>
    public IReadOnlyList<Finding> Findings => findings;

    /// <summary>The lowest and the highest tenth are left out: a slip, a knock.</summary>
    private static (double Low, double High) Spread(CheckedNote[] notes, Func<CheckedNote, double> measure)
    {
        double[] sorted = [.. notes.Select(measure).Order()];
        return (sorted[sorted.Length / 10], sorted[^(1 + sorted.Length / 10)]);
    }

    private double? ChooseGate(double? noiseDb, bool isSilence, double softDb)
    {
        // A note's tail only bounds the room, which will do where the soft notes decide the gate.
        if (!isSilence && noiseDb + OverNoiseDb > softDb - UnderSoftNotesDb)
        {
            Add("Gate", $"Not set: a note still rang in the quietest second. Stop the notes, keep silent, and check again.", true);
            return null;
        }

        if (noiseDb is not { } noise || softDb - noise < OverNoiseDb + LeastUnderSoftNotesDb)
        {
            Add("Gate", $"Not set: there was no second of silence well under the soft notes, which peak at {softDb:F0} dB.", true);
            return null;
        }

        double gateDb = Math.Clamp(Math.Round(Math.Max(noise + OverNoiseDb, softDb - UnderSoftNotesDb)), EngineOptions.GateOffDb, 0);
        Add("Gate", $"{gateDb:F0} dB, between the background at {noise:F0} dB and the soft notes at {softDb:F0} dB.", false);
        return gateDb;
    }

    private VelocityRange? ChooseVelocities(CheckedNote[] notes)
    {
        var (soft, hard) = Spread(notes, note => note.Velocity);
        if (hard - soft < LeastVelocitySpread)
        {
            Add("Velocity", $"Not set: all the notes were about as hard, {soft} to {hard}.", true);
            return null;
        }

        double stretch = Math.Min(MostStretch, (HardVelocity - SoftVelocity) / (hard - soft));
        int PlayedFor(int sent) =>
            (int)Math.Clamp(Math.Round((soft + hard) / 2 + (sent - (SoftVelocity + HardVelocity) / 2) / stretch), 1, 127);
        var range = new VelocityRange(PlayedFor(1), PlayedFor(127));
        var (sentSoft, sentHard) = (range.Stretch((int)soft), range.Stretch((int)hard));
        Add("Velocity", $"Soft notes gave {soft} and hard ones {hard}; now they give {sentSoft:F0} and {sentHard:F0}.", false);
        return range;
    }

    private void ReportLevel(long clippedSamples, CheckedNote[] notes)
    {
        // One or two samples at full scale are a normalised recording.
        if (clippedSamples > 2)
        {
            Add("Level", $"Clipping in {clippedSamples} samples. Turn the input down and check again.", true);
        }
        else if (HasNotes && notes.Max(note => note.PeakDb) is var peakDb)
        {
            string advice = peakDb < LowPeakDb ? " Turn the input up and check again." : "";
            Add("Level", $"No clipping; the hardest note peaks at {(int)Math.Round(peakDb)} dB.{advice}", peakDb < LowPeakDb);
        }
    }

    private void ReportTuning(CheckedNote[] notes, double referenceHz)
    {
        var mean = notes.Aggregate(Complex.Zero, (sum, note) => sum + note.Tuning) / notes.Length;
        double cents = 100 * Math.IEEERemainder(mean.Phase / Math.Tau - 12 * Math.Log2(referenceHz / 440), 1);
        double playedHz = referenceHz * double.Exp2(cents / 1200);
        if (mean.Magnitude < 0.5)
        {
            Add("Tuning", $"The notes are not in tune with each other.", true);
        }
        else if (Math.Abs(cents) < InTuneCents)
        {
            Add("Tuning", $"In tune: A4 is {playedHz:F1} Hz.", false);
        }
        else
        {
            string side = cents > 0 ? "sharp" : "flat";
            Add("Tuning", $"{Math.Abs(cents):F0} cents {side}: A4 is {playedHz:F1} Hz. Retune, or set the tuning to that.", true);
        }
    }

    private void Add(string topic, FormattableString text, bool isProblem) => findings.Add(new(topic, Invariant(text), isProblem));
}
