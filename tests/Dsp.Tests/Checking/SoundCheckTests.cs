using RealtimePitch.Dsp.Checking;

namespace RealtimePitch.Dsp.Tests.Checking;

public class SoundCheckTests
{
    private const int RateHz = Signals.RateHz;
    private const double Seconds = 14;

    [Fact]
    public void ItLeadsThePlayerThroughAndItsSettingsSpreadTheirNotesAndStopTheRoom()
    {
        float[] samples = Signals.Mix(Playing(), Signals.Noise((int)(Seconds * RateHz), 1, 0.001));
        var (check, prompts) = (new SoundCheck(RateHz, new() { GateDb = -3, Dynamics = 0 }), new List<string?>());
        foreach (float[] block in samples.Chunk(1000))
        {
            prompts.Add(check.Prompt);
            check.Listen(block);
        }

        var result = check.Result();
        Assert.Equal(["Keep silent", "Play a few soft notes", "Now play a few hard notes", null], prompts.Distinct());
        Assert.DoesNotContain(result.Findings, finding => finding.IsProblem);
        Assert.InRange(result.Calibration.GateDb!.Value, -54, -40);
        var notes = Signals.Notes(samples, result.Calibration.ApplyTo(new()));
        Assert.Equal(16, notes.Length);
        Assert.InRange(notes[..8].Average(note => note.Velocity), 20, 55);
        Assert.InRange(notes[8..].Average(note => note.Velocity), 95, 127);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.4)]
    public void ANoteThatStillRingsIsNotTheSilence(double beating)
    {
        // G2, which is near a mains hum's 100 Hz, falls by 5 dB a second until it is stopped at 5 s.
        float[] ringing = [.. Enumerable.Range(0, 5 * RateHz).Select(i => (double)i / RateHz).Select(seconds => (float)(
            0.04 * Math.Pow(10, -seconds / 4) * (1 + beating * Math.Sin(4 * seconds)) * Math.Sin(Math.Tau * 99.5 * seconds)))];
        float[] room = Signals.Noise(9 * RateHz, 1, 0.0002);
        float[] playing = Playing(softGain: 0.05)[(int)(3.45 * RateHz)..(13 * RateHz)];
        float[] before = [.. room.Select((noise, i) => noise + ringing.ElementAtOrDefault(i))];
        var check = new SoundCheck(RateHz, new());

        check.Listen(before.AsSpan(0, ringing.Length));
        Assert.Contains("still rings", check.Prompt);
        check.Listen(before.AsSpan(ringing.Length));
        Assert.Equal("Play a few soft notes", check.Prompt);

        // A recording that gives the note no time.
        var findings = Check([.. before[..(3 * RateHz)], .. playing]);
        Assert.StartsWith("Not set: a note still rang", findings["Gate"].Text);
        Assert.StartsWith("None", findings["Hum"].Text);
    }

    [Theory]
    [InlineData(50.05, "50 Hz mains hum at -53 dB")]
    [InlineData(59.95, "60 Hz mains hum at -53 dB")]
    [InlineData(55, "None")]
    public void HumIsNamedWithItsLevel(double hz, string expected)
    {
        float[] room = [.. Signals.Noise((int)(Seconds * RateHz), 2, 0.0005).Select((noise, i) =>
            noise + (float)(0.002 * Math.Sin(Math.Tau * hz * i / RateHz) + 0.001 * Math.Sin(3 * Math.Tau * hz * i / RateHz)))];
        Assert.StartsWith(expected, Check(Signals.Mix(Playing(), room))["Hum"].Text);
    }

    [Fact]
    public void ClippingAndAFlatInstrumentAreReported()
    {
        var findings = Check([.. Playing(cents: -30).Select(sample => Math.Clamp(8 * sample, -1, 1))]);
        Assert.StartsWith("Clipping", findings["Level"].Text);
        Assert.Matches(@"^(29|30|31) cents flat: A4 is 432\.\d Hz", findings["Tuning"].Text);
    }

    [Fact]
    public void WhatCannotBeToldIsLeftAsItWas()
    {
        var check = new SoundCheck(RateHz, new());
        check.Listen(Signals.Mix(Playing(softGain: 0.2), Signals.Noise((int)(Seconds * RateHz), 3, 0.09)));
        Assert.Null(check.Result().Calibration.GateDb);

        check = new(RateHz, new());
        check.Listen([float.NaN, .. new float[100]]);
        Assert.Equal((false, default), (check.Result().HasNotes, check.Result().Calibration));
    }

    private static float[] Playing(double cents = 0, double softGain = 0.02) => Synth.Render(
        RateHz,
        Seconds,
        Enumerable.Range(0, 16).Select(i => new Tone(57 + i % 8 * 2 + cents / 100, 3.5 + 0.6 * i, 0.45, i < 8 ? softGain : 0.2)));

    private static Dictionary<string, Finding> Check(float[] samples)
    {
        var check = new SoundCheck(RateHz, new());
        check.Listen(samples);
        return check.Result().Findings.ToDictionary(finding => finding.Topic);
    }
}
