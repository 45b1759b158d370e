using System.Numerics;
using RealtimePitch.Rehearsal.Notes;

namespace RealtimePitch.Rehearsal.Judging;

/// <summary>
/// Fits pitch = key + drift(time) + lean(player), where the leans sum to zero, so that each player counts alike however much they play.
/// A pitch is a point on a circle of one semitone, so its key need not be known; the drift is followed round the circle, so a choir
/// may sink further than a quarter-tone. All is in semitones above A = 440 Hz.
/// </summary>
internal sealed class GroupTuning
{
    private const double StepSeconds = 2;

    /// <summary>The drift is a Gaussian mean with this deviation: long enough that one sour chord is not taken for a new tuning.</summary>
    private const double SmoothingSteps = 3;
    private const int ReachSteps = 9;

    /// <summary>Over this many first steps, the group is taken to be within a quarter-tone of the reference.</summary>
    private const int OpeningSteps = 10;
    private const int Rounds = 4;

    /// <summary>A stream with fewer notes than this share of the busiest one's is a stray, and has no say.</summary>
    private const double LeastShare = 0.05;

    /// <summary>A note further than this from a key is taken for the next one, if that is much the more usual in its passage.</summary>
    private const double SureSemitones = 0.35;
    private const int MuchMoreUsual = 3;
    private const long PassageSteps = 8;

    private readonly Dictionary<int, double> leans;
    private readonly Dictionary<(long Passage, int PitchClass), int> usage;

    /// <summary>Only the steps in which a note lies, so that a long silence takes no room.</summary>
    private readonly SortedList<long, double> drift = [];

    /// <summary>Takes one note or more.</summary>
    public GroupTuning(IReadOnlyList<HeardNote> notes, double referenceHz)
    {
        var players = notes.GroupBy(note => note.Stream).ToList();
        int busiest = players.Max(player => player.Count());
        var voters = players.FindAll(player => player.Count() >= LeastShare * busiest);
        leans = players.ToDictionary(player => player.Key, _ => 0.0);
        for (int round = 0; round < Rounds; round++)
        {
            FitDrift(notes);
            players.ForEach(player => leans[player.Key] += player.Mean(Residual, note => note.PitchWeight));
            double common = voters.Average(player => leans[player.Key]);
            players.ForEach(player => leans[player.Key] -= common);
            MoveDrift(common);
        }

        MoveDrift(Math.Round(HeardNote.PitchOf(referenceHz) - 69 - drift.Values.Take(OpeningSteps).Average()));
        Hz = HeardNote.HzOf(69 + notes.Average(DriftAt));
        usage = notes.CountBy(note => (StepOf(note) / PassageSteps, (int)Math.Round(Aim(note)) % 12)).ToDictionary();
    }

    /// <summary>The A that fits the whole.</summary>
    public double Hz { get; }

    public IEnumerable<(double Seconds, double Hz)> Drift =>
        drift.Select(step => ((step.Key + 0.5) * StepSeconds, HeardNote.HzOf(69 + step.Value)));

    /// <summary>For any note: that of the nearest step before it, or the first.</summary>
    public double DriftAt(HeardNote note)
    {
        var (steps, step, low, high) = (drift.Keys, StepOf(note), 0, drift.Count - 1);
        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            (low, high) = steps[middle] <= step ? (middle, high) : (low, middle - 1);
        }

        return drift.GetValueAtIndex(low);
    }

    /// <summary>The key that was meant: a player who leans sharp is not flat of the next key for leaning further.</summary>
    public int KeyOf(HeardNote note)
    {
        double aim = Aim(note);
        int nearest = (int)Math.Round(aim), next = nearest + (aim > nearest ? 1 : -1);
        int Usage(int key) => Enumerable.Range(-1, 3).Sum(away => usage.GetValueOrDefault((StepOf(note) / PassageSteps + away, key % 12)));
        return Math.Abs(aim - nearest) > SureSemitones && Usage(next) > MuchMoreUsual * Usage(nearest) ? next : nearest;
    }

    public double CentsOf(HeardNote note) => 100 * (note.Pitch - DriftAt(note) - KeyOf(note));

    private static long StepOf(HeardNote note) => (long)((note.OnsetSeconds + note.EndSeconds) / 2 / StepSeconds);

    private double Aim(HeardNote note) => note.Pitch - DriftAt(note) - leans.GetValueOrDefault(note.Stream);

    private double Residual(HeardNote note) => Math.IEEERemainder(Aim(note), 1);

    private void FitDrift(IReadOnlyList<HeardNote> notes)
    {
        var sums = notes.AggregateBy(StepOf, Complex.Zero, (sum, note) =>
            sum + Complex.FromPolarCoordinates(note.Trust * Math.Min(1, note.Seconds), Math.Tau * (note.Pitch - leans[note.Stream])))
            .ToDictionary();
        double last = 0;
        foreach (long step in sums.Keys.Order())
        {
            var mean = Complex.Zero;
            for (int away = -ReachSteps; away <= ReachSteps; away++)
            {
                mean += sums.GetValueOrDefault(step + away) * Math.Exp(-0.5 * Math.Pow(away / SmoothingSteps, 2));
            }

            drift[step] = last += Math.IEEERemainder(mean.Phase / Math.Tau - last, 1);
        }
    }

    private void MoveDrift(double semitones)
    {
        for (int i = 0; i < drift.Count; i++)
        {
            drift.SetValueAtIndex(i, drift.GetValueAtIndex(i) + semitones);
        }
    }
}
