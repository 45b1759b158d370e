namespace RealtimePitch.Devices;

/// <summary>A library, device or port cannot be used. The message is one line for the user, with the remedy.</summary>
public sealed class DeviceException(string message, bool isWrongName = false) : Exception(message)
{
    /// <summary>Whether the system works, but has nothing that fits what the user named.</summary>
    public bool IsWrongName { get; } = isWrongName;

    internal static DeviceException BusyPort(string name, bool isInput = false) =>
        new($"the MIDI {(isInput ? "input" : "output")} '{name}' cannot be opened; is another program using it?");

    internal static DeviceException MissingLibrary(string title, string debianPackage, string homebrewFormula) => new(
        $"{title} is not installed; " +
        (OperatingSystem.IsMacOS() ? $"run: brew install {homebrewFormula}" : $"on Debian, run: sudo apt install {debianPackage}"));
}
