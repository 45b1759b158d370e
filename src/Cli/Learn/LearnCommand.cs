using System.CommandLine;
using RealtimePitch.Cli.Options;
using RealtimePitch.Dsp;
using RealtimePitch.Dsp.Checking;
using RealtimePitch.Dsp.Presets;
using RealtimePitch.Dsp.Profiles;
using RealtimePitch.Files;
using RealtimePitch.Shared;

namespace RealtimePitch.Cli.Learn;

/// <summary><c>rtpitch learn</c>: a player's scales to a profile.</summary>
internal sealed class LearnCommand
{
    /// <summary>Fewer different notes are more likely noise than a scale.</summary>
    private const int LeastNotes = 3;

    private readonly Argument<string> name = new("NAME") { Description = "What to call the profile in --instruments." };
    private readonly Command command;
    private readonly Lesson lesson;
    private readonly Option<string> like;
    private readonly Option<string> range;
    private readonly Option<string> tuning;
    private readonly Option<bool> add;
    private readonly Option<bool> force;

    private LearnCommand()
    {
        command = new("learn", "Learn a player's own instrument from a minute of slow scales.") { name };
        lesson = new(command);
        like = command.AddText("--like", "INSTRUMENT", "The nearest built-in instrument; recognised unless given.");
        range = command.AddText("--range", "E2-E6", "The notes that you play; those of the built-in instrument unless given.");
        tuning = command.AddText("--tuning", "HZ|auto", "The frequency of A4, 415 to 466.");
        add = command.AddSwitch("--add", "Add to the profile of that name.");
        force = command.AddSwitch("--force", "Replace the profile of that name.");
        command.SetAction(Run);
    }

    public static Command Create() => new LearnCommand().command;

    /// <summary>Runs of keys, such as "C4, D4-F4".</summary>
    private static string Describe(IEnumerable<int> keys) => string.Join(", ", keys
        .Select((key, index) => (Key: key, Run: key - index))
        .GroupBy(each => each.Run, each => NoteNames.Of(each.Key))
        .Select(run => run.Count() == 1 ? run.First() : $"{run.First()}-{run.Last()}"));

    private int Run(ParseResult call)
    {
        using var interrupt = new Interrupt();
        string typed = call.GetRequiredValue(name);
        ProfileStore.CheckName(typed);
        var (options, given) = ReadSettings(call);
        bool isNew = Earlier(call, ProfileStore.Find(typed)) is null;
        ProfileStore.CreateFolder();
        var pupil = lesson.Give(call, rateHz => new Pupil(rateHz, options), interrupt.Token);
        var learner = pupil.Learner;
        learner.Finish();
        if (learner.KeysHeard < (isNew ? LeastNotes : 1))
        {
            throw new UsageException(
                $"heard {learner.KeysHeard} different notes, too few to learn from; play one at a time, each for about half a second");
        }

        var checkedSound = pupil.Check.Result();
        var saved = ProfileStore.Save(typed, stored =>
        {
            var earlier = Earlier(call, stored);
            var profile = learner.ToProfile(earlier, given);
            profile.Calibration = checkedSound.Calibration.Over(earlier?.Calibration ?? default);
            return profile;
        });
        SoundCheckCommand.Report(checkedSound);
        Report(saved.Name, saved.Profile, call.GetValue(range) is null ? null : options);
        return ExitCode.Done;

        static void Report(string name, Profile profile, EngineOptions? range)
        {
            Messages.Info($"Learned {profile.Keys.Count} notes of {name} (like {profile.Like.Name}) -> {ProfileStore.PathOf(name)}");
            int lowest = range?.LowestKey ?? Math.Min(profile.Like.LowestKey, profile.Keys[0]);
            int highest = range?.HighestKey ?? Math.Max(profile.Like.HighestKey, profile.Keys[^1]);
            Messages.Info(Describe(Enumerable.Range(lowest, highest - lowest + 1).Except(profile.Keys)) is { Length: > 0 } lacking
                ? $"It still lacks {lacking}. Nearby notes stand in for them; --add teaches more."
                : $"It lacks no note from {NoteNames.Of(lowest)} to {NoteNames.Of(highest)}.");
        }
    }

    /// <summary>The profile to add to, if any.</summary>
    private Profile? Earlier(ParseResult call, string? stored) => stored is not null && call.GetValue(add) == call.GetValue(force)
        ? throw new UsageException(
            $"the profile {Spelling.Quote(stored)} exists; give either --add, to add to it, or --force, to replace it")
        : stored is not null && call.GetValue(add) ? ProfileStore.Load(stored)
        : null;

    private (EngineOptions Options, InstrumentInfo? Like) ReadSettings(ParseResult call)
    {
        try
        {
            var settings = Settings.FromPreset("general");
            foreach (var flag in (Option<string>[])[range, tuning])
            {
                settings = call.GetValue(flag) is { } value ? settings.With(flag.Name, value) : settings;
            }

            var builtIn = InstrumentCatalog.All;
            return (settings.Engine, call.GetValue(like) is { } typed
                ? builtIn[Spelling.IndexOf("instrument", typed, [.. builtIn.Select(instrument => instrument.Name)])]
                : null);
        }
        catch (FormatException error)
        {
            throw new UsageException(error.Message);
        }
    }

    /// <summary>The scales serve as a sound check too.</summary>
    private sealed class Pupil(int sampleRateHz, EngineOptions options) : IPupil
    {
        private const int SilenceSeconds = 3;

        private long heardSamples;

        public ProfileLearner Learner { get; } = new(sampleRateHz, options);

        public SoundCheck Check { get; } = new(sampleRateHz, options);

        public string Prompt => heardSamples < SilenceSeconds * sampleRateHz
            ? "Keep silent"
            : "Play slow scales over your whole range, some soft and some hard";

        public string Progress => $", {Learner.KeysHeard} different notes";

        public void Listen(ReadOnlySpan<float> samples)
        {
            heardSamples += samples.Length;
            Learner.Listen(samples);
            Check.Listen(samples);
        }
    }
}
