namespace RealtimePitch.Midi.Playing;

/// <summary>Which of the notes that sound is sent; in the order of the setting's words.</summary>
internal enum NotePriority
{
    Off,
    Last,
    Lowest,
    Highest,
}
