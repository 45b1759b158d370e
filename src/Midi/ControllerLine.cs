using RealtimePitch.Dsp.Presets;

namespace RealtimePitch.Midi;

/// <summary>One continuous controller of one channel, or its pressure: smoothed, and sent when it has moved.</summary>
internal struct ControllerLine
{
    /// <summary>A time constant that hides the ripple of a low note's level, and still lets an accent through.</summary>
    private const float SmoothingSeconds = 0.012f;

    /// <summary>Over half a step, so that a value between two does not flicker.</summary>
    private const float LeastChange = 0.9f;

    private int controller;
    private int sent;
    private float smoothed;
    private double followedSeconds;
    private bool isInUse;

    /// <summary>The message that sets it outright, as before a note-on.</summary>
    /// <param name="channel">Its own.</param>
    /// <param name="newController">A number, or <see cref="SettingTable.PressureExpression"/>.</param>
    /// <param name="value">From 0 to 127.</param>
    /// <param name="glides">Whether the sound runs on, so that it must not jump.</param>
    /// <param name="nowSeconds">The time of the report.</param>
    public MidiMessage Begin(int channel, int newController, int value, bool glides, double nowSeconds)
    {
        (smoothed, followedSeconds) = (glides && isInUse ? smoothed : value, nowSeconds);
        (controller, isInUse) = (newController, true);
        return Message(channel, sent = (int)MathF.Round(smoothed));
    }

    /// <summary>Null while the value has hardly moved.</summary>
    public MidiMessage? Follow(int channel, int value, double nowSeconds)
    {
        smoothed += (value - smoothed) * (1 - MathF.Exp(-(float)Math.Max(0, nowSeconds - followedSeconds) / SmoothingSeconds));
        followedSeconds = nowSeconds;
        return isInUse && Math.Abs(smoothed - sent) >= LeastChange ? Message(channel, sent = (int)MathF.Round(smoothed)) : null;
    }

    /// <summary>What leaves the synth as a keyboard expects to find it; null if it was never moved.</summary>
    public MidiMessage? Rest(int channel)
    {
        (bool wasInUse, isInUse) = (isInUse, false);
        int usual = controller switch { Controllers.Expression => 127, Controllers.Volume => 100, Controllers.Brightness => 64, _ => 0 };
        return wasInUse ? Message(channel, usual) : null;
    }

    private readonly MidiMessage Message(int channel, int value) => controller == SettingTable.PressureExpression
        ? MidiMessage.Pressure(channel, value)
        : MidiMessage.Control(channel, controller, value);
}
