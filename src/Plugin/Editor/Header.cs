using RealtimePitch.Plugin.Drawing;
using RealtimePitch.Plugin.Parameters;

namespace RealtimePitch.Plugin.Editor;

internal enum Tab
{
    Play,
    Settings,
    SoundCheck,
    Routing,
}

/// <summary>The name, whether audio arrives, the level with the gate on it, and the tabs.</summary>
internal sealed class Header(Ui ui, Edits edits, Knobs knobs, Hearing hearing)
{
    private const double QuietestDb = -80;

    private static readonly string[] TabNames = ["Play", "Settings", "Sound check", "Routing"];

    public Tab Tab { get; private set; }

    public void Draw(Box box)
    {
        DrawMark(Box.Around(box.CutLeft(34, gap: 10).MiddleX, box.MiddleY, 34, 34));
        ui.Canvas.Text(box.CutLeft(126, gap: 16), Identity.Name, Theme.Heading);
        var tabs = box.CutRight(ui.WidthOf(TabNames) + 88, gap: 20).Inset(0, (box.Height - Theme.ControlHeight) / 2);
        if (ui.Segments(tabs, TabNames, (int)Tab) is >= 0 and int pressed)
        {
            Tab = (Tab)pressed;
        }

        DrawInput(box.CutLeft(116, gap: 8));
        DrawLevel(box.CutRight(Math.Min(box.Width, 340)));
    }

    private void DrawMark(Box box)
    {
        ui.Canvas.Fill(box, Theme.Raised, Theme.Radius);
        ui.Canvas.Fill(new(box.Left + 15, box.Top + 7, 14, 5), Theme.OfStream(1), 3);
        ui.Canvas.Fill(new(box.Left + 10, box.Top + 14.5f, 14, 5), Theme.OfStream(2), 3);
        ui.Canvas.Fill(new(box.Left + 5, box.Top + 22, 13, 5), Theme.OfStream(3), 3);
    }

    private void DrawInput(Box box)
    {
        ui.Explain(box, hearing.Trouble?.Advice);
        var label = box.CutTop(Theme.LabelHeight);
        ui.Canvas.Fill(label.CutLeft(8, gap: 6).Inset(0, 6), hearing.Trouble is null ? Theme.Good : Theme.Warn, 4);
        ui.Canvas.Text(label, "Input", Theme.Label);
        ui.Canvas.Text(box, hearing.Trouble?.Title ?? "Listening", Theme.Body with { Points = 15 });
    }

    private void DrawLevel(Box box)
    {
        var gate = ParameterTable.Of(ParameterId.Gate);
        ui.Explain(box, "The input's level. Drag the mark to set the gate, under which no note begins.");
        var label = box.CutTop(Theme.LabelHeight);
        var bar = Box.Around(box.MiddleX, box.MiddleY, box.Width, 10);
        knobs.Slide(box.Inset(-6, -2), bar, gate, QuietestDb);

        double gateDb = edits.InForce(gate);
        var gateText = gate.Format(gateDb, withUnit: true, stackalloc char[ParameterText.MostChars]);
        ui.Canvas.Text(label, "Level", Theme.Label);
        ui.Canvas.Text(label, Phrase.Of($"Gate {gateText}"), Theme.Aside with { Points = 12 }, Align.Right);
        ui.Canvas.Fill(bar, Theme.Raised, 5);
        ui.Canvas.ClipTo(bar with { Width = Along(hearing.LevelDb) });
        ui.Canvas.Fill(bar, hearing.LevelDb > -0.5 ? Theme.Bad : hearing.LevelDb < gateDb ? Theme.Faint : Theme.Good, 5);
        ui.Canvas.ClipTo(ui.Canvas.Whole);
        ui.Canvas.Frame(Box.Around(bar.Left + Along(gateDb), bar.MiddleY, 6, 20), Theme.Ground, Theme.Ink, 3);

        float Along(double db) => bar.Width * (float)Math.Clamp(1 - (db / QuietestDb), 0, 1);
    }
}
