using RealtimePitch.Live.Rig;

namespace RealtimePitch.Live;

/// <summary>Either server at the period that rtpitch would have on it: JACK at 128 frames, or PipeWire at 256.</summary>
internal static class Venue
{
    public static AudioRig Open(string server) => server == "jack" ? new JackRig() : new PipeWireRig(forcedQuantum: 256);
}
