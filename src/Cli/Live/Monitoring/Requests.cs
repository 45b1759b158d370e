using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Text;
using RealtimePitch.Devices;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Files;
using RealtimePitch.Files.Patches;
using RealtimePitch.Monitor;
using RealtimePitch.Monitor.Link;
using RealtimePitch.Realtime.Pedals;

namespace RealtimePitch.Cli.Live.Monitoring;

/// <summary>
/// Carries out one monitor's requests, and replies. Those that may wait for a driver have a thread of their own, so that no panic and no
/// setting waits behind them; past 16 of them, the newest is refused.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The queue holds no handle, and a thread stuck in a driver may come back to it.")]
internal sealed class Requests(MonitoredRun run, NewsFeed feed)
{
    private readonly BlockingCollection<(int Number, Order Order, string Text)> slow = new(16);

    /// <summary>The thread that reads the link.</summary>
    public void Take(Order order, LinkReader fields)
    {
        int number = fields.Take<int>();
        if (order < Order.ListChoices)
        {
            Answer(number, order, fields, "");
        }
        else if (!slow.TryAdd((number, order, fields.TakeText()!)))
        {
            feed.Reply(number, Outcome.Failed, "a driver is busy with earlier choices");
        }
    }

    /// <summary>Returns after <see cref="Complete"/>.</summary>
    public void ServeSlow()
    {
        foreach (var (number, order, text) in slow.GetConsumingEnumerable())
        {
            Answer(number, order, null, text);
        }
    }

    public void Complete() => slow.CompleteAdding();

    private void Answer(int number, Order order, LinkReader? fields, string text)
    {
        (Outcome Outcome, string Text) reply;
        try
        {
            reply = (Outcome.Done, fields is null ? Choose(order, text) : Obey(order, fields));
        }
        catch (Exception error) when (error is FormatException or ArgumentException or UsageException or DeviceException or IOException)
        {
            reply = (error is DeviceException or IOException ? Outcome.Failed : Outcome.Wrong, error.Message);
        }

        feed.Reply(number, reply.Outcome, reply.Text);
    }

    private string Obey(Order order, LinkReader fields)
    {
        switch (order)
        {
            case Order.Settings:
                Change(fields);
                break;
            case Order.Mute:
                Mute(fields.Take<int>(), fields.Take<bool>());
                break;
            case Order.ClearDropOuts:
                run.Status.ClearDropOuts();
                break;
            case Order.Learn:
                run.Pipeline.Pedalboard.Learning = fields.TakeText(LearnedControl.Targets);
                break;
            default:
                ChoosePatch(order, fields, run.Pipeline.Patches);
                break;
        }

        return "";
    }

    private void Change(LinkReader fields)
    {
        var before = fields.TakeSettings(run.Pipeline.Asked.Values, out _);
        var after = fields.TakeSettings(before, out string preset);
        if (!ReferenceEquals(before.Engine.Instruments, after.Engine.Instruments))
        {
            after = run.Host.ResolveInstruments(new() { Values = after }).Values;
        }

        run.Pipeline.Change(SettingLayer.Between(before, after), preset);
    }

    private void Mute(int stream, bool isMuted)
    {
        if (stream == 0)
        {
            run.Pipeline.IsAllMuted = isMuted;
        }
        else
        {
            run.Pipeline.SetMuted(stream, isMuted);
        }
    }

    private void ChoosePatch(Order order, LinkReader fields, PatchSelector patches)
    {
        switch (order)
        {
            case Order.Book:
                var book = fields.TakeBook(patches.Book);
                patches.Open(book with { Order = [.. book.Order.Select(WithProfiles)] });
                break;
            case Order.Recall:
                patches.Recall(WithProfiles(fields.TakePatch(patches.Book)));
                break;
            case Order.RecallAt when !patches.TryRecallAt(fields.Take<int>()):
                throw new FormatException($"the set list has places 0 to {patches.Book.Order.Count - 1}");
            case Order.StepPatch:
                patches.Step(fields.Take<int>());
                break;
            case Order.Rename:
                patches.Rename(fields.TakeText()!);
                break;
        }
    }

    /// <summary>The monitor has loaded them only into its own process.</summary>
    private NamedPatch WithProfiles(NamedPatch patch) =>
        patch.Saved is { Engine.Instruments.Count: > 0 } saved ? patch with { Saved = run.Host.ResolveInstruments(saved) } : patch;

    private string Choose(Order order, string choice)
    {
        Action<string>? choose = order switch
        {
            Order.Input => run.Routing.ChooseInput,
            Order.Channel => run.Routing.ChooseChannels,
            Order.Buffer => run.Routing.ChooseBuffer,
            Order.Port => run.Routing.ChoosePort,
            Order.ControlPort => run.Routing.ChooseControl,
            _ => null,
        };
        choose?.Invoke(choice);
        return choose is null ? Encoding.UTF8.GetString(JsonWriting.ObjectOf(run.Routing.WriteChoices)) : "";
    }
}
