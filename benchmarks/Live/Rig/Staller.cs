namespace RealtimePitch.Live.Rig;

/// <summary>Makes the listener late in the very cycle that first brings a long note's end, or a bend's return after it.</summary>
internal sealed class Staller
{
    public const double LongNoteSeconds = 0.3;

    // For any byte, since aubio sends keys past 127.
    private readonly double?[] onSeconds = new double?[256];
    private bool isBent;
    private bool hasNoteEnded;

    /// <summary>0 for none.</summary>
    public int StallMs { get; set; }

    /// <summary>Sleeps, if this is such a message.</summary>
    public bool StallsAt(double seconds, byte status, byte data1, byte data2)
    {
        bool stalls = false;
        switch (status & 0xF0)
        {
            case 0x90:
                (onSeconds[data1], hasNoteEnded) = (seconds, false);
                break;
            case 0x80:
                stalls = seconds - onSeconds[data1] > LongNoteSeconds;
                (onSeconds[data1], hasNoteEnded) = (null, hasNoteEnded || stalls);
                break;
            case 0xE0:
                bool wasBent = isBent;
                isBent = (data1, data2) != (0, 64);
                stalls = wasBent && !isBent && hasNoteEnded;
                break;
        }

        if (!stalls || StallMs == 0)
        {
            return false;
        }

        Thread.Sleep(StallMs);
        return true;
    }
}
