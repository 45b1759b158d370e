using RealtimePitch.Live.Rig;

namespace RealtimePitch.Live;

/// <summary>Finds what a synth would still sound at moments when nothing has been played for a while.</summary>
internal static class StuckNotes
{
    // PipeWire's frame count can leap by an hour for one cycle. Such a time says nothing, and the message is taken in its order.
    private const double LeapSeconds = 60;

    /// <summary>A line for each, with what came on its channel next. Only a note's own note-off counts as its release.</summary>
    public static IEnumerable<string> Find(List<Received> messages, IEnumerable<double> restsSeconds)
    {
        Dictionary<(int Channel, int Key), int> sounding = [];
        Dictionary<int, int> bent = [];
        int next = 0;
        foreach (double rest in restsSeconds)
        {
            for (; next < messages.Count && messages[next] is var message && message.Seconds - rest is < 0 or > LeapSeconds; next++)
            {
                var key = (message.Channel, message.Data1);
                _ = message.IsOn ? sounding.TryAdd(key, next) : message.IsOff && sounding.Remove(key);
                _ = message.IsBendCentre ? bent.Remove(message.Channel) : message.Kind == 0xE0 && bent.TryAdd(message.Channel, next);
            }

            foreach (int index in sounding.Values.Concat(bent.Values))
            {
                var first = messages[index];
                var later = messages.Skip(index + 1).Where(other => other.Channel == first.Channel && other.Kind is not (0xD0 or 0xE0));
                yield return $"stuck at {rest:F1} s: {Describe(first)}; then {string.Join(", ", later.Take(12).Select(Describe))}";
            }

            sounding.Clear();
            bent.Clear();
        }
    }

    private static string Describe(Received message) => $"{message.Seconds:F3} s {message.Status:X2} {message.Data1} {message.Data2}";
}
