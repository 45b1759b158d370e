using RealtimePitch.Dsp.Presets;

namespace RealtimePitch.Dsp;

/// <summary>What the training's programs read from its scripts in the same way.</summary>
internal static class Exchange
{
    /// <summary>For each kind of sound in <c>material/scene.py</c>.</summary>
    private static readonly string[] Presets = ["general", "ensemble", "voice", "guitar", "piano", "speech", "bass"];

    public static EngineOptions OptionsFor(int sound, int voices = 0) =>
        Settings.FromPreset(Presets[sound]).Engine with { Voices = voices };
}
