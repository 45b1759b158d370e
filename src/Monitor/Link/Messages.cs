namespace RealtimePitch.Monitor.Link;

/// <summary>What the player tells the monitor, with the fields of each in order.</summary>
public enum News : byte
{
    /// <summary>The first: <see cref="LinkWriter.Build"/>, the port, whether it is open to the network, the secret.</summary>
    Greeting,

    /// <summary>The second: the sample rate, the settings, the MIDI file's choices, then each kept control and its value.</summary>
    Run,

    /// <summary>The settings in force.</summary>
    Settings,

    /// <summary>Events, to the end of the message.</summary>
    Notes,

    /// <summary>The first frame's number, then mono samples.</summary>
    Audio,

    /// <summary>Its time in seconds, then the levels in dB.</summary>
    Spectrum,

    /// <summary>Closes a frame: the input's clock, the tuning in Hz, then a JSON object whose members go into the frame.</summary>
    Status,

    /// <summary>The input is over, and every note has settled.</summary>
    Ended,

    /// <summary>The target that was being learned, and the controller that has moved.</summary>
    Learned,

    /// <summary>A request's number, an <see cref="Outcome"/>, then the answer or the reason as UTF-8.</summary>
    Reply,
}

/// <summary>What the monitor tells the player. From <see cref="Settings"/> on, each begins with a number and gets a reply.</summary>
public enum Order : byte
{
    /// <summary>The port that it has taken, and the network's addresses, each on a line.</summary>
    Serving,

    /// <summary>Why it cannot serve.</summary>
    Refused,

    /// <summary>Whether a page has been opened, and whether the audio is wanted. The player takes a long silence for a hang.</summary>
    Alive,

    /// <summary>A control and its value, for the next monitor.</summary>
    Keep,

    Panic,

    /// <summary>Before and after a change. Only the difference counts, since a pedal may have changed others meanwhile.</summary>
    Settings,

    /// <summary>A stream, or 0 for all, and whether it is to be muted.</summary>
    Mute,

    ClearDropOuts,

    /// <summary>The patches and learned controllers, after a change.</summary>
    Book,

    /// <summary>A patch.</summary>
    Recall,

    /// <summary>A place in the book's order.</summary>
    RecallAt,

    /// <summary>1 or -1.</summary>
    StepPatch,

    /// <summary>The name that the settings in force have been saved under.</summary>
    Rename,

    /// <summary>What the next controller to move is for, or null.</summary>
    Learn,

    /// <summary>From here on they may wait for a driver, and each has a text. This one's is empty, and its answer is JSON.</summary>
    ListChoices,

    Input,

    Channel,

    Buffer,

    Port,

    ControlPort,
}

public enum Outcome : byte
{
    Done,

    /// <summary>No such thing can be chosen.</summary>
    Wrong,

    /// <summary>It cannot be done now.</summary>
    Failed,
}
