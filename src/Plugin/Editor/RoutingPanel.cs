using RealtimePitch.Plugin.Drawing;

namespace RealtimePitch.Plugin.Editor;

/// <summary>The steps for this DAW, and a list of the others.</summary>
internal sealed class RoutingPanel(Ui ui)
{
    private static readonly Route Here = Routes.For(Environment.ProcessPath);

    private Route shown = Here;

    public void Draw(Box card)
    {
        ui.Canvas.Fill(card, Theme.Panel, Theme.CardRadius);
        var room = card.Inset(24, 20);
        var list = room.CutLeft(140, gap: 32);
        foreach (var route in Routes.All)
        {
            uint colour = ReferenceEquals(route, shown) ? Theme.Chosen : Theme.Raised;
            shown = ui.Button(list.CutTop(36, gap: 6), route.Daw, colour) ? route : shown;
        }

        ui.Canvas.Text(room.CutTop(36, gap: 14), Phrase.Of($"{shown.Daw}: getting the notes to a synth"), Theme.Heading);
        for (int i = 0; i < shown.Steps.Length; i++)
        {
            var number = new Box(room.Left, room.Top - 2, 26, 26);
            ui.Canvas.Fill(number, Theme.Good, 13);
            ui.Canvas.Text(number, Phrase.Of($"{i + 1}"), new(14, Theme.Ground, IsBold: true), Align.Middle);
            var text = room with { Left = room.Left + 40, Width = room.Width - 40 };
            ui.Canvas.Paragraph(ref text, shown.Steps[i], Theme.Body with { Points = 15 });
            room.CutTop(text.Top - room.Top + 18);
        }

        room.CutTop(6);
        ui.Canvas.Paragraph(ref room, "To hear only the synth, turn Dry level off in Settings. Pedals 64 and 66 at the plugin's MIDI input "
            + "sustain and freeze, and program changes there choose a preset.", Theme.Aside);
    }
}
