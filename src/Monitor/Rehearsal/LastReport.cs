using RealtimePitch.Dsp.Presets;
using RealtimePitch.Files;
using RealtimePitch.Rehearsal.Notes;
using RealtimePitch.Rehearsal.Writing;

namespace RealtimePitch.Monitor.Rehearsal;

/// <summary>The report of the last run that had notes, kept in the user's folder so that quitting does not lose it.</summary>
internal sealed class LastReport(string folder)
{
    private const string Name = "last-report.html";

    private Task saving = Task.CompletedTask;

    /// <summary>As this run found it; empty if there was none.</summary>
    public byte[] Earlier { get; } = Read(Path.Combine(folder, Name));

    public void BeginSaving(Take take, SettingValues settings) => saving = Task.Run(() =>
    {
        try
        {
            if (take.Report(TimeRange.All, settings) is { Players.Count: > 0 } report)
            {
                UserFiles.Replace(Path.Combine(folder, Name), file => file.Write(ReportHtml.Of(report, take.Title)));
            }
        }
        catch (IOException)
        {
            // Nobody asked for this copy, so a folder that cannot be written is no failure of the run.
        }
    });

    public void WaitUntilSaved() => saving.Wait();

    private static byte[] Read(string path)
    {
        try
        {
            return UserFiles.Read(path);
        }
        catch (UsageException)
        {
            return [];
        }
    }
}
