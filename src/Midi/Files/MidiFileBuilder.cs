using System.Numerics;
using NAudio.Midi;
using RealtimePitch.Dsp;

namespace RealtimePitch.Midi.Files;

/// <summary>A Standard MIDI File of type 1: a tempo track, then a named track for each stream that has notes.</summary>
public sealed class MidiFileBuilder : IDisposable
{
    private const int TicksPerQuarter = 960;
    private const int TicksPer64th = TicksPerQuarter / 16;

    private readonly StreamTrack?[] tracks = new StreamTrack?[EngineOptions.MaxStreams];
    private readonly Sequencer sequencer;
    private readonly int microsecondsPerQuarter;
    private readonly bool isMpe;

    /// <summary>Starts a file. Notes keep their times in seconds at any tempo.</summary>
    /// <param name="beatsPerMinute">From 4 to 1000.</param>
    /// <param name="isMpe">Whether each note gets a channel of its own, with its bends and pressure.</param>
    public MidiFileBuilder(double beatsPerMinute, bool isMpe)
    {
        if (beatsPerMinute is not (>= 4 and <= 1000))
        {
            throw new ArgumentOutOfRangeException(nameof(beatsPerMinute));
        }

        (microsecondsPerQuarter, this.isMpe) = ((int)Math.Round(60e6 / beatsPerMinute), isMpe);
        sequencer = new(isMpe, TicksPerQuarter * 1e6 / microsecondsPerQuarter);
    }

    /// <summary>The length of a short first bar in sixty-fourth notes, less than 64; bars of 4/4 follow it.</summary>
    public int Upbeat64ths { get; init; }

    /// <summary>The metre, such as (6, 8), of a file with no short first bar. The unit is a power of two.</summary>
    public (int Beats, int Unit)? TimeSignature { get; init; }

    /// <summary>The players' names for the tracks, in the order of the streams; an empty one names nobody.</summary>
    public IReadOnlyList<string> Names { get; init; } = [];

    /// <summary>Adds a note. Notes must come in the order of their onsets.</summary>
    public void Add(in WrittenNote note)
    {
        int stream = Math.Clamp(note.Stream, 1, tracks.Length);
        var track = tracks[stream - 1] ??= new StreamTrack(stream, isMpe);
        track.Count(note);
        sequencer.Add(note, track.Chunk);
    }

    /// <summary>Writes the file, once, after the last note. The destination need not be seekable.</summary>
    public void WriteTo(Stream destination)
    {
        sequencer.WriteUntil(long.MaxValue);
        var used = Array.FindAll(tracks, track => track is not null);
        destination.Write("MThd\0\0\0\u0006\0\u0001"u8);
        destination.Write([0, (byte)(used.Length + 1), TicksPerQuarter >> 8, TicksPerQuarter & 0xFF]);

        using var conductor = new TrackChunk();
        if (Upbeat64ths > 0)
        {
            conductor.Append(Signature(0, Upbeat64ths));
            conductor.Append(Signature(Upbeat64ths * TicksPer64th, 64));
        }
        else if (TimeSignature is ( >= 1 and <= 255 and var beats, >= 1 and var unit))
        {
            conductor.Append(Signature(0, beats, BitOperations.Log2((uint)unit)));
        }

        conductor.WriteTo(destination, new TempoEvent(microsecondsPerQuarter, 0));
        Array.ForEach(used, track => track!.WriteTo(destination, Names));
    }

    /// <summary>Frees the tracks.</summary>
    public void Dispose() => Array.ForEach(tracks, track => track?.Dispose());

    /// <summary>In the longest unit that fits, up to a quarter.</summary>
    private static TimeSignatureEvent Signature(long tick, int bar64ths)
    {
        int halvings = Math.Min(4, BitOperations.TrailingZeroCount(bar64ths));
        return Signature(tick, bar64ths >> halvings, 6 - halvings);
    }

    private static TimeSignatureEvent Signature(long tick, int beats, int log2OfUnit) =>
        new(tick, beats, log2OfUnit, ticksInMetronomeClick: 24, no32ndNotesInQuarterNote: 8);
}
