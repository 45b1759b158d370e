using RealtimePitch.Dsp;
using RealtimePitch.Rehearsal;

namespace RealtimePitch.Files.Outputs;

/// <summary>The rehearsal's report, written when the music is over.</summary>
internal sealed class ReportOutput(ReportFile report) : INoteConsumer
{
    /// <summary>The report sorts pitches with their weights, and .NET allocates its sorter at the first use.</summary>
    public void Reserve() => Array.Sort([1f, 0f], [1f, 0f]);

    public void Consume(ReadOnlySpan<NoteEvent> events) => report.Consume(events);

    public void Finish() => report.Finish();
}
