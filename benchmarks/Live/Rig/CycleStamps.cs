namespace RealtimePitch.Live.Rig;

/// <summary>
/// Counts the cycles of the probe's audio that reached a client, without asking the client. The first sample of each cycle carries
/// its number in its last bits, which is inaudible.
/// </summary>
internal struct CycleStamps
{
    private const int Mask = 0xFFFF;
    private const int Pattern = 0xA501;
    private const int NumberBits = 0x00FE;

    private int last;

    public long Count { get; private set; }

    /// <summary>Clears a recording's samples of whatever could pass for a stamp.</summary>
    public static float Blank(float sample) => BitConverter.Int32BitsToSingle(BitConverter.SingleToInt32Bits(sample) & ~1);

    public static float Mark(float sample, long? cycle) => cycle is not { } number ? sample : BitConverter.Int32BitsToSingle(
        (BitConverter.SingleToInt32Bits(sample == 0 ? 1e-9f : sample) & ~Mask) | Pattern | ((int)(number << 1) & NumberBits));

    /// <summary>A cycle that comes twice counts once.</summary>
    public void Read(ReadOnlySpan<float> samples)
    {
        foreach (float sample in samples)
        {
            if ((BitConverter.SingleToInt32Bits(sample) & Mask) is var stamp && (stamp & ~NumberBits) == Pattern && stamp != last)
            {
                (last, Count) = (stamp, Count + 1);
            }
        }
    }
}
