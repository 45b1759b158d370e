using System.Runtime.InteropServices;
using RealtimePitch.Midi.Files;
using RealtimePitch.Shared;

namespace RealtimePitch.Files.Editing;

/// <summary>The edited notes of a whole take, which must all be known before its tempo and its grid are.</summary>
internal sealed class Sheet(MidiFileOptions options) : IDisposable
{
    /// <summary>How far from a click a player and the recording's latency put the beats.</summary>
    private const double ClickSeconds = 0.07;

    private readonly Spool spool = new();
    private readonly TempoFinder tempo = new();
    private double? firstOnsetSeconds;
    private long count;
    private Pulse? found;
    private BeatGrid? grid;

    /// <summary>For the user. Valid after <see cref="Close"/>.</summary>
    public string Summary => $"{count} in the file" + (options.BeatsPerMinute, found, IsGridWanted) switch
    {
        (null, null, false) => $", no steady tempo, so it keeps {MidiFileOptions.UsualBeatsPerMinute} BPM",
        (null, null, true) => $", no steady tempo, so it keeps {MidiFileOptions.UsualBeatsPerMinute} BPM and is not quantised",
        (null, _, _) => FormattableString.Invariant($", tempo {BeatsPerMinute:0.##} BPM"),
        (_, null, true) when count > 0 => FormattableString.Invariant(
            $", quantised, but the playing does not keep to {BeatsPerMinute:0.##} BPM; try --tempo auto"),
        _ => "",
    };

    public IReadOnlyList<string> Names { get; set; } = options.PlayerNames;

    private bool IsGridWanted => options.StepsPerWhole > 0;

    private double BeatsPerMinute => options.BeatsPerMinute ?? found?.BeatsPerMinute ?? MidiFileOptions.UsualBeatsPerMinute;

    public void Reserve()
    {
        spool.Reserve();
        tempo.Reserve();
    }

    /// <summary>Takes notes in the order of their onsets.</summary>
    public void Add(WrittenNote note)
    {
        firstOnsetSeconds ??= note.OnsetSeconds;
        tempo.Add(note.OnsetSeconds);
        var writer = spool.Writer;
        writer.Write(note.OnsetSeconds);
        writer.Write(note.EndSeconds);
        writer.Write([(byte)note.Key, (byte)note.Velocity, (byte)note.Stream]);
        writer.Write(note.Instrument ?? "");
        writer.Write(note.Contour.Length);
        writer.Write(MemoryMarshal.AsBytes(note.Contour.Span));
    }

    /// <summary>After the last note: fixes the tempo and the grid.</summary>
    public void Close()
    {
        found = options.BeatsPerMinute is not { } given ? tempo.Find() : IsGridWanted ? tempo.Fit(given) : null;
        bool hasTempo = options.BeatsPerMinute is not null || found is not null;
        grid = IsGridWanted && hasTempo ? new(BeatsPerMinute, options.StepsPerWhole, FirstBarSeconds()) : null;
        count = Notes().LongCount();
    }

    /// <summary>The notes as the file has them. Valid after <see cref="Close"/>.</summary>
    public IEnumerable<WrittenNote> Notes() => grid?.Snap(Played()) ?? Played();

    /// <summary>Valid after <see cref="Close"/>.</summary>
    public void WriteMidi(Stream destination)
    {
        using var file = new MidiFileBuilder(BeatsPerMinute, options.IsMpe) { Upbeat64ths = grid?.Upbeat64ths ?? 0, Names = Names };
        foreach (var note in Notes())
        {
            file.Add(note);
        }

        file.WriteTo(destination);
    }

    public void Dispose() => spool.Dispose();

    /// <summary>
    /// A take whose beats lie on a given tempo's from the start of the audio was played to a project's click, and keeps its bars.
    /// Otherwise a bar starts on the first note's beat.
    /// </summary>
    private double FirstBarSeconds()
    {
        if (found is not var (bpm, beatSeconds))
        {
            return 0;
        }

        double lateSeconds = Math.IEEERemainder(beatSeconds, 60 / bpm);
        return options.BeatsPerMinute is not null && Math.Abs(lateSeconds) < Math.Min(ClickSeconds, 120 / bpm / options.StepsPerWhole)
            ? lateSeconds
            : beatSeconds + Math.Round((firstOnsetSeconds!.Value - beatSeconds) * bpm / 60) * 60 / bpm;
    }

    private IEnumerable<WrittenNote> Played()
    {
        var bytes = spool.Rewind();
        using var reader = new BinaryReader(bytes, System.Text.Encoding.UTF8, leaveOpen: true);
        for (long length = bytes.Length; bytes.Position < length;)
        {
            var note = new WrittenNote(reader.ReadDouble(), reader.ReadDouble(), reader.ReadByte(), reader.ReadByte(), reader.ReadByte());
            string instrument = reader.ReadString();
            var contour = new ContourPoint[reader.ReadInt32()];
            bytes.ReadExactly(MemoryMarshal.AsBytes(contour.AsSpan()));
            yield return note with { Instrument = instrument.Length > 0 ? instrument : null, Contour = contour };
        }
    }
}
