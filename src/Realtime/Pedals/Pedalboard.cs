using RealtimePitch.Devices.Threading;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Files.Patches;
using RealtimePitch.Midi;
using RealtimePitch.Realtime.Pipeline;

namespace RealtimePitch.Realtime.Pedals;

/// <summary>What controllers and program changes do, on whichever channel they come. One thread brings them; nothing allocates.</summary>
public sealed class Pedalboard
{
    private const int Sustain = 64;
    private const int Freeze = 66;
    private const int ResetControllers = 121;
    private const int Down = 64;

    /// <summary>A wish to learn that was forgotten must not take a pedal away in the concert.</summary>
    private const double LearningSeconds = 60;

    private readonly Dictionary<string, NumberSetting> settings = SettingTable.All.OfType<NumberSetting>().ToDictionary(row => row.Key);
    private readonly int[] lastValues = new int[128];
    private readonly LivePipeline pipeline;
    private string? learning;
    private long learningTicks;
    private LearnedControl? learned;

    internal Pedalboard(LivePipeline pipeline) => this.pipeline = pipeline;

    /// <summary>Any thread. The target that the next controller to move is taken for, in place of what it would do.</summary>
    public string? Learning
    {
        get => Ticks.SecondsSince(Volatile.Read(ref learningTicks)) < LearningSeconds ? Volatile.Read(ref learning) : null;
        set => (learningTicks, learning) = (Ticks.Now, value);
    }

    /// <summary>Any thread. What was just learned, once; it counts when it comes back in the book.</summary>
    public LearnedControl? TakeLearned() => Interlocked.Exchange(ref learned, null);

    public void Receive(MidiMessage message)
    {
        if (message.Status >> 4 == 0xC)
        {
            pipeline.Patches.TryRecallAt(message.Data1);
        }
        else if (message.Status >> 4 == 0xB)
        {
            Move(message.Data1, message.Data2);
            lastValues[message.Data1] = message.Data2;
        }
    }

    /// <summary>A controller's travel spans the setting's range, with an equal share for each whole number or choice.</summary>
    private static double ValueAt(NumberSetting setting, int position) => setting.Decimals == 0
        ? Math.Min(setting.Most, setting.Least + Math.Floor(position * (setting.Most - setting.Least + 1) / 127))
        : Math.Round(setting.Least + (position * (setting.Most - setting.Least) / 127), setting.Decimals);

    /// <summary>Some switches send the same value at every press, and nothing in between.</summary>
    private static bool IsPress(int before, int value) => value >= Down && (before < Down || before == value);

    private void Move(int controller, int value)
    {
        if (value > 0 && LearnedControl.CanLearn(controller) && Learning is { } wanted)
        {
            (learned, Learning) = (new(wanted, controller), null);
            return;
        }

        string? target = TargetOf(controller);
        if (controller == ResetControllers)
        {
            pipeline.Pedals = default;
        }
        else if (controller is Sustain or Freeze)
        {
            // A pedal that has been learned for something else since it went down still lets go.
            bool holds = value >= Down && target is null;
            pipeline.Pedals = controller == Sustain ? (holds, pipeline.Pedals.Freeze) : (pipeline.Pedals.Sustain, holds);
        }

        if (target is not null && settings.TryGetValue(target, out var setting))
        {
            Set(setting, ValueAt(setting, value));
        }
        else if (target is not null && IsPress(lastValues[controller], value))
        {
            Act(target);
        }
    }

    private string? TargetOf(int controller)
    {
        var all = pipeline.Patches.Book.Learned;
        for (int i = 0; i < all.Count; i++)
        {
            if (all[i].Controller == controller)
            {
                return all[i].Target;
            }
        }

        return null;
    }

    private void Set(NumberSetting setting, double value)
    {
        if (pipeline.Asked.Values[setting] != value)
        {
            pipeline.Change(default(SettingLayer).With(setting, value));
        }
    }

    private void Act(string action)
    {
        switch (action)
        {
            case LearnedControl.Mute:
                pipeline.IsAllMuted = !pipeline.IsAllMuted;
                break;
            case LearnedControl.NextPatch or LearnedControl.PreviousPatch:
                pipeline.Patches.Step(action == LearnedControl.NextPatch ? 1 : -1);
                break;
            case LearnedControl.Panic:
                pipeline.Panic();
                break;
        }
    }
}
