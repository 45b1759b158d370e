using RealtimePitch.Live.Rig;
using RealtimePitch.Testing;

namespace RealtimePitch.Live;

/// <summary>
/// A synth that is late just when a note ends, and again when its bend returns. Each note is struck twice, so that a repeat of the
/// first note-off would cut the second, and is sharp, so that it is bent.
/// </summary>
internal static class Stalls
{
    private const double PairSeconds = 2.2;
    private const double SecondStartSeconds = 0.35;
    private const double SecondEndSeconds = 0.8;

    /// <summary>Prints the figures, and returns whether no note was stuck, cut or left bent.</summary>
    public static bool Run(string server, string rtpitch, int notes, int stallMs)
    {
        using var rig = Venue.Open(server);
        var tones = Enumerable.Range(0, notes).SelectMany(Pair);
        var probe = new Probe(rig, Synth.Render(AudioRig.SampleRateHz, (notes + 1) * PairSeconds, tones));
        var live = rig.Start(Path.GetFullPath(rtpitch), "live", "--device", Probe.Device, "--connect", "listener", "--preset", "solo");
        live.AwaitMessage("Listening");
        probe.Stall(stallMs);
        probe.Play();
        while (!probe.HasPlayed && !live.HasExited && !rig.Server.HasExited)
        {
            Thread.Sleep(1000);
        }

        // Taken before the exit, which would release them.
        var messages = probe.Messages;
        int heard = 0, stuck = 0, cut = 0, bent = 0;
        for (int index = 0; index < notes; index++)
        {
            double start = index * PairSeconds;
            var ofKey = messages.FindAll(message => (message.IsOn || message.IsOff) && message.Data1 == KeyOf(index)
                && message.Seconds - start is >= SecondStartSeconds and < 2 * PairSeconds);
            if (ofKey.FindLastIndex(message => message.IsOn) is >= 0 and int on)
            {
                heard++;
                stuck += on == ofKey.Count - 1 ? 1 : 0;
                cut += on < ofKey.Count - 1 && ofKey[on + 1].Seconds - start < SecondEndSeconds - 0.05 ? 1 : 0;
                var lastBend = messages.FindLast(message => message.Kind == 0xE0 && message.Seconds < start + PairSeconds);
                bent += lastBend is { IsBendCentre: false } ? 1 : 0;
            }
        }

        var stalls = probe.Stalls;
        Console.WriteLine($"{server}, {stallMs} ms, at {stalls.Count(status => status < 0x90)} note-offs and "
            + $"{stalls.Count(status => status >= 0xE0)} bends' returns: of {heard} notes {stuck} stuck, {cut} cut and {bent} left bent");
        return heard >= 0.9 * notes && stuck + cut + bent == 0;
    }

    private static int KeyOf(int index) => 52 + (index * 5 % 24);

    private static Tone[] Pair(int index) =>
    [
        new(KeyOf(index) + 0.2, (index * PairSeconds) + 0.1, 0.15),
        new(KeyOf(index) + 0.2, (index * PairSeconds) + SecondStartSeconds, SecondEndSeconds - SecondStartSeconds),
    ];
}
