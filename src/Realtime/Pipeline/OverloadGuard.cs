namespace RealtimePitch.Realtime.Pipeline;

/// <summary>
/// Bounds the latency, from how long each block has waited. Past half the bound the engine does less work, until a second has
/// gone by without such a wait. Past the bound the oldest audio is dropped, down to a quarter of it: one clean gap harms the
/// notes less than many small ones.
/// </summary>
internal struct OverloadGuard
{
    private const double RecoverySeconds = 1;

    private double recoveringSeconds;

    public bool DropsAudio { get; private set; }

    public readonly bool ReducesWork => recoveringSeconds > 0;

    public void Observe(double waitedSeconds, double blockSeconds, double boundSeconds)
    {
        DropsAudio = waitedSeconds > (DropsAudio ? boundSeconds / 4 : boundSeconds);
        recoveringSeconds = waitedSeconds > boundSeconds / 2 ? RecoverySeconds : recoveringSeconds - blockSeconds;
    }
}
