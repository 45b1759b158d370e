namespace RealtimePitch.Plugin.Parameters;

/// <summary>Projects store these numbers, so none may change. Those from 23 to 99 are for the table of settings to give.</summary>
internal enum ParameterId : uint
{
    Preset = 0,
    Sensitivity = 1,
    Latency = 2,
    Voices = 3,
    MidiMode = 4,
    Bypass = 5,
    Transpose = 6,
    Tuning = 7,
    AutoTuning = 8,
    LowestNote = 9,
    HighestNote = 10,
    InputChannel = 11,
    DryLevel = 12,
    Gate = 13,
    Dynamics = 14,
    Scale = 15,
    ScaleRoot = 16,
    Bends = 17,
    BendRange = 18,
    BendsAs = 19,
    Level = 20,
    LastNote = 21,
    Cents = 22,
    SoftestVelocity = 100,
    HardestVelocity = 101,
    Faults = 102,
}
