using RealtimePitch.Dsp;

namespace RealtimePitch.Midi;

/// <summary>What the receiver was last told on one channel.</summary>
internal sealed class ChannelState(int number)
{
    // 2000 of a cable's 3125 bytes a second go to bends (3 bytes) and pressure (2); the rest is left for notes.
    private const double SecondsPerUpdate = 5 / 2000.0;
    private const int SmallestPressureStep = 2;

    private int bend = MidiMessage.BendCentre;
    private int pressure;
    private double expressedSeconds;

    /// <summary>Whether the bend range has gone out since the last long rest.</summary>
    public bool IsAnnounced { get; set; }

    /// <summary>Orders the channels by their last note-off.</summary>
    public long ReleaseOrder { get; set; }

    /// <summary>Sets the channel up for a note that is about to begin, whatever it was told before.</summary>
    public void BeginNote(MessageBuffer output, MidiLayout layout, float semitones, float levelDb, double nowSeconds)
    {
        if (!IsAnnounced)
        {
            output.AddBendRange(number, layout.BendRangeSemitones);
            IsAnnounced = true;
        }

        expressedSeconds = nowSeconds;
        output.Add(MidiMessage.Bend(number, bend = Expression.Bend(semitones, layout.BendRangeSemitones)));
        if (layout.Mode == MidiMode.Mpe)
        {
            output.Add(MidiMessage.Pressure(number, pressure = Expression.Pressure(levelDb)));
        }
    }

    /// <summary>Whether this channel's share of the cable allows another update.</summary>
    public bool IsDue(double nowSeconds, int busyChannels) => nowSeconds - expressedSeconds >= busyChannels * SecondsPerUpdate;

    /// <summary>Sends what has changed audibly.</summary>
    public void FollowNote(MessageBuffer output, MidiLayout layout, float semitones, float levelDb, double nowSeconds)
    {
        int newBend = Expression.Bend(semitones, layout.BendRangeSemitones);
        if (Expression.IsAudibleChange(bend, newBend, layout.BendRangeSemitones))
        {
            output.Add(MidiMessage.Bend(number, bend = newBend));
            expressedSeconds = nowSeconds;
        }

        int newPressure = Expression.Pressure(levelDb);
        if (layout.Mode == MidiMode.Mpe && Math.Abs(newPressure - pressure) >= SmallestPressureStep)
        {
            output.Add(MidiMessage.Pressure(number, pressure = newPressure));
            expressedSeconds = nowSeconds;
        }
    }

    public void ReturnToRest(MessageBuffer output)
    {
        if (bend != MidiMessage.BendCentre)
        {
            output.Add(MidiMessage.Bend(number, bend = MidiMessage.BendCentre));
        }

        if (pressure != 0)
        {
            output.Add(MidiMessage.Pressure(number, pressure = 0));
        }
    }
}
