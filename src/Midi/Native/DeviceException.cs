namespace RealtimePitch.Midi.Native;

/// <summary>A library, device or port cannot be used. The message is one line for the user, with the remedy.</summary>
internal sealed class DeviceException(string message, bool isWrongName = false) : Exception(message)
{
    /// <summary>Whether the system works, but has nothing that fits what the user named.</summary>
    public bool IsWrongName { get; } = isWrongName;
}
