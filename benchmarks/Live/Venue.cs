using RealtimePitch.Live.Rig;

namespace RealtimePitch.Live;

/// <summary>Either server at the period that rtpitch would have on it: JACK at 128 frames, or PipeWire at 256.</summary>
internal static class Venue
{
    /// <param name="server">jack or pipewire.</param>
    /// <param name="isPeriodFixed">Whether PipeWire refuses its clients' wishes for another.</param>
    public static AudioRig Open(string server, bool isPeriodFixed = true) =>
        server == "jack" ? new JackRig() : new PipeWireRig(forcedQuantum: isPeriodFixed ? 256 : null);
}
