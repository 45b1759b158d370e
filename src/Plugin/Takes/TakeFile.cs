using System.Globalization;
using RealtimePitch.Dsp;
using RealtimePitch.Files.Editing;
using RealtimePitch.Midi.Files;

namespace RealtimePitch.Plugin.Takes;

/// <summary>
/// A take as a MIDI file, edited by the same code as a recording's. It begins on the bar line before its first note, with the tempo
/// and metre in force there. Later changes of tempo move the notes instead, so that they keep their places in the host's bars.
/// </summary>
internal sealed class TakeFile(Timeline timeline, bool isMpe) : IDisposable
{
    /// <summary>A note this little before a bar line was meant for it, and does not get a bar of its own.</summary>
    private const double EarlySeconds = 0.03;

    private MidiFileBuilder? file;
    private double startQuarters;
    private double beatsPerMinute;

    /// <summary>Hosts may go on referring to a file that was dropped on them, so takes are kept where the user keeps music.</summary>
    public static string UsualFolder => Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.MyMusic, Environment.SpecialFolderOption.DoNotVerify), Identity.Name);

    /// <summary>Writes a new file, never over another. Returns its path; null if no note is left after the editing.</summary>
    public static string? Save(Take take, bool isMpe, string folder)
    {
        using var edited = new TakeFile(take.Timeline, isMpe);
        var notes = new EditedNotes(new() { IsMpe = isMpe }, edited.Add);
        take.Replay(report => notes.Consume(new ReadOnlySpan<NoteEvent>(in report)));
        notes.Finish();
        if (edited.file is null)
        {
            return null;
        }

        string path = FreePath(Directory.CreateDirectory(folder).FullName);
        var destination = new FileStream(path, FileMode.CreateNew, FileAccess.Write);
        try
        {
            using (destination)
            {
                edited.file.WriteTo(destination);
            }

            return path;
        }
        catch (IOException)
        {
            File.Delete(path);
            throw;
        }
    }

    public void Dispose() => file?.Dispose();

    private static string FreePath(string folder)
    {
        string stem = Path.Combine(folder, DateTime.Now.ToString("'take-'yyyy-MM-dd-HHmmss", CultureInfo.InvariantCulture));
        return Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? $"{stem}.mid" : $"{stem}-{n}.mid").First(path => !Path.Exists(path));
    }

    private void Add(WrittenNote note)
    {
        if (file is null)
        {
            var anchor = timeline.At(note.OnsetSeconds);
            startQuarters = anchor.BarLineBefore(anchor.QuartersAt(note.OnsetSeconds + EarlySeconds));

            // As the file will hold it, in whole microseconds; or the notes would drift from the ticks.
            beatsPerMinute = 60e6 / Math.Round(60e6 / anchor.Transport.BeatsPerMinute);
            file = new(beatsPerMinute, isMpe) { TimeSignature = (anchor.Transport.Beats, anchor.Transport.Unit) };
        }

        var contour = note.Contour.ToArray();
        foreach (ref var point in contour.AsSpan())
        {
            point = point with { Seconds = InFile(point.Seconds) };
        }

        file.Add(note with { OnsetSeconds = InFile(note.OnsetSeconds), EndSeconds = InFile(note.EndSeconds), Contour = contour });
    }

    private double InFile(double seconds) => Math.Max(0, timeline.At(seconds).QuartersAt(seconds) - startQuarters) * 60 / beatsPerMinute;
}
