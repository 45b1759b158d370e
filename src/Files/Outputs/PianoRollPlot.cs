using System.Globalization;
using System.Text;
using System.Xml;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Files.Editing;
using RealtimePitch.Shared;

namespace RealtimePitch.Files.Outputs;

/// <summary>The MIDI file's notes as an SVG piano roll, broken into rows like the systems of a score.</summary>
internal sealed class PianoRollPlot(Stream destination, string title, MidiFileOptions options) : SheetOutput(options)
{
    /// <summary>Bounds memory, and is about as many shapes as a browser will draw.</summary>
    public const int MaxNotes = 100_000;

    private const int MaxRows = 40;
    private const int Width = 1400, Left = 56, Right = 24, RowGap = 44, KeyHeight = 8;
    private const int LegendTop = 66, LegendColumns = 6, LegendLineHeight = 24;
    private const string Ground = "#0e1116", WhiteKey = "#181d25", BlackKey = "#12161c", Rule = "#2c3441", Ink = "#e8ecf2";

    private readonly List<Bar> bars = [];
    private readonly SortedDictionary<int, InstrumentTally> streams = [];
    private int lowestKey = 127, highestKey;
    private double endSeconds;
    private bool isCut;

    private int RowHeight => (highestKey - lowestKey + 1) * KeyHeight;

    private int Top => LegendTop + LegendLineHeight * ((streams.Count + LegendColumns - 1) / LegendColumns);

    private double RowSeconds =>
        endSeconds <= 40 ? Math.Ceiling(Math.Max(endSeconds, 1)) : 30 * Math.Ceiling(endSeconds / 30 / MaxRows);

    protected override void Write(Sheet sheet)
    {
        foreach (var note in sheet.Notes().TakeWhile(_ => !(isCut = bars.Count == MaxNotes)))
        {
            bars.Add(new(note.OnsetSeconds, note.EndSeconds, note.Key, note.Stream));
            (lowestKey, highestKey) = (Math.Min(lowestKey, note.Key), Math.Max(highestKey, note.Key));
            endSeconds = Math.Max(endSeconds, note.EndSeconds);
            streams.TryAdd(note.Stream, new());
            streams[note.Stream].Add(note.Instrument, note.EndSeconds - note.OnsetSeconds);
        }

        // At least two octaves are shown, so that there is always a labelled C.
        (lowestKey, highestKey) = bars.Count == 0 ? (60, 60) : (lowestKey, highestKey);
        int margin = Math.Max(2, (25 - highestKey + lowestKey) / 2);
        (lowestKey, highestKey) = (Math.Max(0, lowestKey - margin), Math.Min(127, highestKey + margin));
        int rows = Math.Max(1, (int)Math.Ceiling(endSeconds / RowSeconds)), height = RowTop(rows);

        Line($"""<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {Width} {height}" width="{Width}" height="{height}" """);
        Line($"""font-family="system-ui, sans-serif" font-size="13" fill="#9aa5b5">""");
        Line($"""<title>{Escape(title)}</title><rect width="100%" height="100%" fill="{Ground}"/>""");
        WriteHeading();
        for (int row = 0; row < rows; row++)
        {
            WriteGrid(row);
        }

        bars.ForEach(WriteBar);
        Line($"</svg>");
    }

    /// <summary>Names are the user's text, and may hold characters that XML has no way to carry.</summary>
    private static string Escape(string text) => System.Security.SecurityElement.Escape(
        string.Concat(text.Select(letter => XmlConvert.IsXmlChar(letter) || char.IsSurrogate(letter) ? letter : '?')));

    private static string Clock(double seconds) => FormattableString.Invariant($"{(int)seconds / 60}:{(int)seconds % 60:00}");

    private void WriteHeading()
    {
        string count = isCut ? $"the first {MaxNotes} notes" : bars.Count == 1 ? "1 note" : $"{bars.Count} notes";
        Line($"""<text x="{Left}" y="36" font-size="20" font-weight="600" fill="{Ink}">{Escape(title)}</text>""");
        Line($"""<text x="{Width - Right}" y="36" text-anchor="end">{count}</text>""");
        foreach (var (place, (stream, instruments)) in streams.Index())
        {
            string label = Escape(instruments.Label(stream, Sheet.Names));
            int x = Left + place % LegendColumns * 220, y = LegendTop + place / LegendColumns * LegendLineHeight;
            Line($"""<circle cx="{x + 6}" cy="{y - 5}" r="6" fill="{StreamColours.Of(stream)}"/>""");
            Line($"""<text x="{x + 19}" y="{y}" font-size="14" fill="{Ink}">{label}</text>""");
        }
    }

    private void WriteGrid(int row)
    {
        const int Across = Width - Left - Right;
        Line($"""<rect x="{Left}" y="{RowTop(row)}" width="{Across}" height="{RowHeight}" fill="{WhiteKey}"/>""");
        for (int key = lowestKey; key <= highestKey; key++)
        {
            int y = KeyTop(row, key);
            if (key % 12 is 1 or 3 or 6 or 8 or 10)
            {
                Line($"""<rect x="{Left}" y="{y}" width="{Across}" height="{KeyHeight}" fill="{BlackKey}"/>""");
            }
            else if (key % 12 == 0)
            {
                Line($"""<path d="M{Left} {y + KeyHeight}h{Across}" stroke="{Rule}"/>""");
                Line($"""<text x="{Left - 8}" y="{y + KeyHeight}" text-anchor="end">{NoteNames.Of(key)}</text>""");
            }
        }

        double step = RowSeconds <= 15 ? 1 : RowSeconds <= 40 ? 5 : RowSeconds / 6;
        for (double seconds = 0; seconds < RowSeconds; seconds += step)
        {
            Line($"""<path d="M{X(seconds):F1} {RowTop(row)}v{RowHeight + 4}" stroke="{Rule}"/>""");
            string clock = Clock(row * RowSeconds + seconds);
            Line($"""<text x="{X(seconds):F1}" y="{RowTop(row) + RowHeight + 19}" text-anchor="middle">{clock}</text>""");
        }
    }

    /// <summary>A note that crosses the end of a row goes on in the next.</summary>
    private void WriteBar(Bar bar)
    {
        for (int row = (int)(bar.Onset / RowSeconds); row * RowSeconds < bar.Offset; row++)
        {
            double from = X(Math.Max(0, bar.Onset - row * RowSeconds));
            double to = X(Math.Min(RowSeconds, bar.Offset - row * RowSeconds));
            Line($"""
                <rect class="note" x="{from:F1}" y="{KeyTop(row, bar.Key)}" width="{Math.Max(1, to - from - 1):F1}"
                 height="{KeyHeight - 1}" rx="2" fill="{StreamColours.Of(bar.Stream)}"><title>{NoteNames.Of(bar.Key)},
                 stream {bar.Stream}, {bar.Onset:F2} to {bar.Offset:F2} s</title></rect>
                """);
        }
    }

    private int RowTop(int row) => Top + row * (RowHeight + RowGap);

    private int KeyTop(int row, int key) => RowTop(row) + (highestKey - key) * KeyHeight;

    private double X(double secondsIntoRow) => Left + secondsIntoRow / RowSeconds * (Width - Left - Right);

    private void Line(FormattableString markup) =>
        destination.Write(Encoding.UTF8.GetBytes(markup.ToString(CultureInfo.InvariantCulture).ReplaceLineEndings("") + "\n"));

    private readonly record struct Bar(double Onset, double Offset, int Key, int Stream);
}
