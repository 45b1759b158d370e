using System.CommandLine;
using RealtimePitch.Cli.Options;
using RealtimePitch.Dsp.Presets;

namespace RealtimePitch.Cli.Live;

/// <summary>The built-in synth's flags, over what a config says. Naming a voice turns it on.</summary>
internal sealed class SynthOptions(Command command)
{
    public const string FeedbackWarning = "The synth is on. With a microphone, wear headphones, or the notes will feed back.";

    private readonly SettingFlags flags = new(command, setting => setting.Group == SettingGroup.Synth);

    /// <exception cref="Files.UsageException">A value is wrong.</exception>
    public Settings Read(ParseResult call, Settings settings)
    {
        bool namesVoice = call.GetResult(SettingTable.SynthVoice.Flag!) is not null;
        return settings.Under(flags.Read(call, namesVoice ? default(SettingLayer).With(SettingTable.Synth, 1) : default));
    }
}
