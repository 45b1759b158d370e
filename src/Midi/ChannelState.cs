using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;

namespace RealtimePitch.Midi;

/// <summary>What the receiver was last told on one channel, and what it is yet to be told.</summary>
internal sealed class ChannelState(int number, MessageBuffer output)
{
    /// <summary>Of a cable's 3125, for bends and controllers; the rest is left for notes.</summary>
    private const double BytesPerSecond = 2000;

    /// <summary>Half a second: centring the bend any sooner would be heard in the last note's release.</summary>
    private const int TailHops = 62;

    private RegisteredParameter zone = new(RegisteredParameter.MpeZone);
    private RegisteredParameter range = new(RegisteredParameter.BendRange);
    private ControllerLine loudness;
    private ControllerLine brightness;
    private int bend = MidiMessage.BendCentre;
    private float bentSemitones;
    private int remainingTailHops;
    private double updatedSeconds;
    private int updateBytes;

    /// <summary>Whether the bend range has gone out since the last long rest.</summary>
    public bool IsAnnounced { get; set; }

    /// <summary>Orders the channels by their last note-off.</summary>
    public long ReleaseOrder { get; set; }

    /// <summary>MPE's configuration message for the lower zone; no members turns MPE off.</summary>
    public void AnnounceZone(int memberChannels)
    {
        zone.Set(memberChannels);
        range.Restart();
    }

    /// <summary>A new zone ends a synth's notes, so what is left of it cannot wait.</summary>
    public void FinishZone()
    {
        while (zone.IsPending)
        {
            output.Add(zone.Next(number));
        }
    }

    public void AnnounceRange(in MidiLayout layout)
    {
        if (!IsAnnounced && layout.BendRangeSemitones > 0)
        {
            range.Set(layout.BendRangeSemitones);
            IsAnnounced = true;
        }
    }

    /// <summary>Bends the channel for a note that is about to begin.</summary>
    public void BeginNote(in MidiLayout layout, float semitones, double nowSeconds)
    {
        (updatedSeconds, updateBytes, remainingTailHops) = (nowSeconds, 0, 0);

        // A channel of one's own is set whatever it was told before; a shared one carries plain notes until something bends.
        if (layout.BendRangeSemitones > 0 && (!layout.SharesChannels || Expression.Bend(semitones, layout) != bend))
        {
            SendBend(layout, semitones);
        }
    }

    /// <summary>Gives the loudness, just before a note-on.</summary>
    public void BeginLoudness(int controller, int value, in NoteEvent on) =>
        Update(loudness.Begin(number, controller, value, on.IsSlurred, on.SentSeconds));

    /// <summary>Gives an MPE note's pressure and brightness, just before its note-on.</summary>
    public void BeginTouch(in MidiLayout layout, in NoteEvent on)
    {
        Update(brightness.Begin(number, Controllers.Brightness, Expression.Brightness(on), glides: false, on.SentSeconds));
        BeginLoudness(SettingTable.PressureExpression, Expression.Loudness(on.LevelDb, layout), on with { IsSlurred = false });
    }

    /// <summary>Begins an update, if this channel's share of the cable has carried the last one.</summary>
    public bool TryBeginUpdate(double nowSeconds, int busyChannels)
    {
        bool isDue = nowSeconds - updatedSeconds >= busyChannels * updateBytes / BytesPerSecond;
        (updatedSeconds, updateBytes) = isDue ? (nowSeconds, 0) : (updatedSeconds, updateBytes);
        return isDue;
    }

    /// <summary>Sends it if it has changed audibly.</summary>
    public void FollowBend(in MidiLayout layout, float semitones)
    {
        if (Expression.IsAudibleChange(bend, Expression.Bend(semitones, layout), layout.BendRangeSemitones))
        {
            SendBend(layout, semitones);
        }
    }

    public void FollowLoudness(int value, double nowSeconds) => Update(loudness.Follow(number, value, nowSeconds));

    public void FollowTouch(in MidiLayout layout, in NoteEvent report)
    {
        FollowLoudness(Expression.Loudness(report.LevelDb, layout), report.SentSeconds);
        Update(brightness.Follow(number, Expression.Brightness(report), report.SentSeconds));
    }

    /// <summary>Keeps the pitch where it is under a new bend range, as far as that reaches.</summary>
    public void ChangeRange(in MidiLayout layout)
    {
        IsAnnounced = false;
        if (bend != MidiMessage.BendCentre)
        {
            SendBend(layout, bentSemitones);
        }
    }

    /// <summary>Its last note has ended.</summary>
    public void BeginTail() => remainingTailHops = TailHops;

    public void EndHop()
    {
        if (zone.IsPending || range.IsPending)
        {
            output.Add(zone.IsPending ? zone.Next(number) : range.Next(number));
        }

        if (remainingTailHops > 0 && --remainingTailHops == 0)
        {
            CentreBend();
        }
    }

    public void RestLoudness() => Update(loudness.Rest(number));

    public void ReturnToRest()
    {
        CentreBend();
        RestLoudness();
        Update(brightness.Rest(number));
    }

    private void CentreBend()
    {
        if (bend != MidiMessage.BendCentre)
        {
            output.Add(MidiMessage.Bend(number, bend = MidiMessage.BendCentre));
        }
    }

    private void SendBend(in MidiLayout layout, float semitones)
    {
        AnnounceRange(layout);
        Update(MidiMessage.Bend(number, bend = Expression.Bend(bentSemitones = semitones, layout)));
    }

    private void Update(MidiMessage? change)
    {
        if (change is { } message)
        {
            output.Add(message);
            updateBytes += message.Length;
        }
    }
}
