using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Rehearsal.Notes;
using RealtimePitch.Rehearsal.Writing;

namespace RealtimePitch.Rehearsal;

/// <summary>The report of a whole run. Nothing is allocated or worked out until the music is over.</summary>
/// <param name="destination">Is written at the end, and left open.</param>
/// <param name="isHtml">Otherwise it is JSON.</param>
/// <param name="title">What was played, such as a recording's name; may be empty.</param>
/// <param name="settings">Asked at the end, since names may be given along the way.</param>
public sealed class ReportFile(Stream destination, bool isHtml, string title, Func<Settings> settings)
{
    private readonly NoteLog log = new();

    public void Consume(ReadOnlySpan<NoteEvent> events) => log.Add(events);

    public void Finish()
    {
        log.Finish();
        var report = log.Snapshot(TimeRange.All)(settings().Values);
        destination.Write(isHtml ? ReportHtml.Of(report, title) : ReportJson.Of(report));
    }
}
