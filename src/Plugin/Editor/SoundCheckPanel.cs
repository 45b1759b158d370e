using RealtimePitch.Dsp.Checking;
using RealtimePitch.Plugin.Drawing;
using RealtimePitch.Plugin.Parameters;
using RealtimePitch.Plugin.Processing;

namespace RealtimePitch.Plugin.Editor;

/// <summary>The sound check, on the editor's thread and a copy of the input. It runs only while it is seen.</summary>
internal sealed class SoundCheckPanel(Ui ui, Processor processor, Edits edits)
{
    private const string Introduction = "Keep silent for three seconds, then play a few soft notes and a few hard ones. The check finds "
        + "a gate above your noise and the range of your touch, and listens for hum, clipping and tuning.";

    private SoundCheck? check;
    private SoundCheckResult? result;
    private long nextSample;
    private bool isApplied;

    public void Stop() => (check, processor.IsSampled) = (null, false);

    public void Draw(Box card, Trouble? trouble)
    {
        Listen();
        ui.Canvas.Fill(card, Theme.Panel, Theme.CardRadius);
        var room = card.Inset(24, 20);
        ui.Canvas.Text(room.CutTop(28, gap: 6), "Sound check", Theme.Heading);
        ui.Canvas.Paragraph(ref room, Introduction, Theme.Body with { Colour = Theme.Dim });
        room.CutTop(14);
        DrawButtons(room.CutBottom(40, gap: 8));
        if (check?.Prompt is { } prompt)
        {
            ui.Canvas.Text(room, prompt, new(32, Theme.Good, IsBold: true), Align.Middle);
            ui.Canvas.Text(room.CutBottom(60), trouble?.Advice, Theme.Aside with { Colour = Theme.Warn }, Align.Middle);
        }

        for (int i = 0; i < result?.Findings.Count; i++)
        {
            var (topic, text, isProblem) = result.Findings[i];
            var line = room.CutTop(38);
            ui.Canvas.Fill(line with { Height = 1 }, Theme.Rule);
            ui.Canvas.Fill(Box.Around(line.CutLeft(10, gap: 10).MiddleX, line.MiddleY, 10, 10), isProblem ? Theme.Warn : Theme.Good, 5);
            ui.Canvas.Text(line.CutLeft(80), topic, Theme.Body with { IsBold = true });
            ui.Canvas.Text(line, text, Theme.Body);
        }
    }

    private void DrawButtons(Box row)
    {
        bool hasFound = result?.Calibration is { GateDb: not null } or { VelocityRange: not null };
        if (hasFound && ui.Button(row.CutLeft(220, gap: 8), isApplied ? "In use" : "Use this gate and touch", Theme.Good, !isApplied))
        {
            Apply(result!.Calibration);
        }

        string verb = check is not null ? "Cancel" : result is null ? "Start" : "Check again";
        if (!ui.Button(row.CutLeft(130), verb, check is null && !hasFound ? Theme.Good : Theme.Raised, processor.SampleRateHz > 0)
            || ui.IsDoubleClick)
        {
            return;
        }

        check = check is null ? new(processor.SampleRateHz, Setup.From(edits.Values).Engine) : null;
        (result, isApplied, nextSample, processor.IsSampled) = (null, false, processor.Samples.Count, check is not null);
    }

    private void Listen()
    {
        // Samples that this thread was too late for are left out.
        nextSample = Math.Max(nextSample, processor.Samples.First);
        for (long end = processor.Samples.Count; check is not null && nextSample < end; nextSample++)
        {
            check.Listen(processor.Samples.TryRead(nextSample, out float sample) ? [sample] : []);
        }

        if (check is { Prompt: null })
        {
            result = check.Result();
            Stop();
        }
    }

    private void Apply(Calibration found)
    {
        isApplied = true;
        if (found.GateDb is { } gateDb)
        {
            edits.Set(ParameterTable.Of(ParameterId.Gate), gateDb);
        }

        if (found.VelocityRange is { } range)
        {
            edits.Set(ParameterTable.Of(ParameterId.SoftestVelocity), range.Softest);
            edits.Set(ParameterTable.Of(ParameterId.HardestVelocity), range.Hardest);
        }
    }
}
