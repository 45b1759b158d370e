using RealtimePitch.Plugin.Drawing;
using RealtimePitch.Plugin.Parameters;

namespace RealtimePitch.Plugin.Editor;

/// <summary>The newest note and its cents. It stays, dimmed, once the note has ended.</summary>
internal sealed class Tuner(Ui ui, ParameterValues meters, RecentNotes notes)
{
    private const double InTuneCents = 5;
    private const double NearCents = 15;

    private static readonly string[] Names = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];

    public void Draw(Box card)
    {
        ui.Canvas.Fill(card, Theme.Panel, Theme.CardRadius);
        ui.Explain(card, "The newest note, after transposition, and how far it is from its key.");
        var room = card.Inset(16, 10);
        ui.Canvas.Text(room.CutTop(Theme.LabelHeight), "Tuner", Theme.Label);

        var (key, cents) = ((int)meters[ParameterId.LastNote], meters[ParameterId.Cents]);
        bool isSounding = double.IsInfinity(notes.Newest.EndSeconds);
        uint verdict = !isSounding ? Theme.Faint
            : Math.Abs(cents) switch { <= InTuneCents => Theme.Good, <= NearCents => Theme.Warn, _ => Theme.Bad };
        var scale = room.CutBottom(30);
        DrawScale(scale);
        if (key < 0)
        {
            ui.Canvas.Text(room, "Play a note", Theme.Heading with { Colour = Theme.Faint });
            return;
        }

        var name = new TextStyle(52, isSounding ? Theme.OfStream(notes.Newest.Stream) : Theme.Faint, IsBold: true);
        float end = ui.Canvas.Text(room, Names[key % 12], name);
        ui.Canvas.Text(room with { Left = end + 2, Top = room.Top + 9 }, Phrase.Of($"{(key / 12) - 1}"), name with { Points = 27 });
        ui.Canvas.Text(room, Phrase.Of($"{cents:+0;−0;0}¢"), new(32, verdict, IsBold: true), Align.Right);
        ui.Canvas.Fill(Box.Around(scale.MiddleX + (float)(cents / 100 * scale.Width), scale.MiddleY, 6, scale.Height), verdict, 3);
    }

    private void DrawScale(Box scale)
    {
        var inTune = Box.Around(scale.MiddleX, scale.MiddleY, scale.Width * (float)InTuneCents / 50, 24);
        ui.Canvas.Fill(inTune, Shape.Mix(Theme.Panel, Theme.Good, 40));
        for (int tick = 0; tick <= 10; tick++)
        {
            ui.Canvas.Fill(Box.Around(scale.Left + (scale.Width * tick / 10), scale.MiddleY, 2, tick == 5 ? 24 : 12), Theme.Chosen);
        }
    }
}
