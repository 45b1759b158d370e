using System.Text.Json;
using Microsoft.AspNetCore.Http;
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Shared;

namespace RealtimePitch.Monitor;

/// <summary>
/// One feature of the monitor; <see cref="Parts"/> lists them. The link's thread calls the members down to <see cref="WriteFrame"/>, and
/// they must not wait: a monitor that is silent for seconds is taken for hung. The server's threads call the rest.
/// </summary>
internal abstract class MonitorPart : IDisposable
{
    /// <summary>The input's audio leaves the player only while some part wants it.</summary>
    public virtual bool WantsAudio => false;

    /// <summary>A monitor that was started again first hears the notes that the player still has.</summary>
    public virtual void Hear(ReadOnlySpan<NoteEvent> events)
    {
    }

    /// <summary>The input's channels added up, while <see cref="WantsAudio"/>. A jump in the frames is audio that was lost.</summary>
    public virtual void Hear(long firstFrame, ReadOnlySpan<float> mono)
    {
    }

    public virtual void SettingsChanged(Settings before, Settings now)
    {
    }

    /// <summary>The input is over. The page may live on.</summary>
    public virtual void Finish()
    {
    }

    /// <summary>Adds members to the frame, 25 times a second.</summary>
    public virtual void WriteFrame(Utf8JsonWriter json)
    {
    }

    /// <summary>Adds members to a feed's first event.</summary>
    public virtual void WriteHello(Utf8JsonWriter json)
    {
    }

    /// <summary>What takes the value of that control, if it is this part's. A wrong value is a <see cref="FormatException"/>.</summary>
    public virtual Action<string>? Control(string name) => null;

    /// <summary>What answers that request, if it is this part's. The path has no slash in front; access has been checked.</summary>
    public virtual RequestDelegate? Route(string method, string path) => null;

    public virtual void Dispose()
    {
    }
}

internal static class MonitorParts
{
    /// <exception cref="FormatException">No part has it.</exception>
    public static Action<string> ControlNamed(this MonitorPart[] parts, string name) =>
        parts.Select(part => part.Control(name)).FirstOrDefault(claimed => claimed is not null)
        ?? throw new FormatException($"there is no control {Spelling.Quote(name)}");

    public static RequestDelegate? RouteFor(this MonitorPart[] parts, string method, string path) =>
        parts.Select(part => part.Route(method, path)).FirstOrDefault(claimed => claimed is not null);
}
