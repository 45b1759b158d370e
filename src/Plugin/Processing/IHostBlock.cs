using RealtimePitch.Plugin.Parameters;
using RealtimePitch.Plugin.Takes;

namespace RealtimePitch.Plugin.Processing;

/// <summary>What a format does for the <see cref="Processor"/> during one block. Frames count from the block's start.</summary>
internal interface IHostBlock
{
    /// <summary>Whether the host has given the plugin anywhere to send events.</summary>
    bool TakesEvents { get; }

    /// <summary>Null if the host says nothing new of it.</summary>
    Transport? Transport { get; }

    /// <summary>Whether notes go out with note expression in place of MIDI's bends and pressure, given what the user asks for.</summary>
    bool UsesNoteExpression(bool isWanted);

    /// <summary>Applies the host's changes up to a frame, and returns the frame of the next; <see cref="int.MaxValue"/> if none.</summary>
    int ApplyChanges(int frame, Controls controls);

    /// <summary>False if the host's queue is full.</summary>
    bool TrySend(int frame, in OutputEvent output);

    /// <summary>Tells the host of a control that the plugin has changed.</summary>
    void Announce(int frame, Parameter control, double value);
}
