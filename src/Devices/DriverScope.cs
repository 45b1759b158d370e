using System.Runtime.InteropServices;

namespace RealtimePitch.Devices;

/// <summary>
/// Held around every call that opens, lists or closes devices. It serialises them, because reconnecting to JACK frees all
/// clients of the former server, and it hides the dozens of warnings that ALSA, JACK and RtMidi print while probing.
/// </summary>
internal readonly ref partial struct DriverScope
{
    private const int StandardError = 2;

    private static readonly Lock Gate = new();
    private static readonly bool HidesWarnings = !OperatingSystem.IsWindows() && !DriverMessages.AreWanted;

    private static SafeHandle? nowhere;

    private readonly int savedDescriptor;

    private DriverScope(int savedDescriptor) => this.savedDescriptor = savedDescriptor;

    public static DriverScope Enter(bool hideWarnings = true)
    {
        Gate.Enter();
        if (!hideWarnings || !HidesWarnings)
        {
            return new(-1);
        }

        // The console takes its own copy of the descriptor on first use, so our messages still get through.
        _ = Console.Error;
        _ = Console.IsErrorRedirected;
        nowhere ??= File.OpenHandle("/dev/null", FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        int saved = Duplicate(StandardError);
        if (saved >= 0)
        {
            _ = Replace((int)nowhere.DangerousGetHandle(), StandardError);
        }

        return new(saved);
    }

    public void Dispose()
    {
        if (savedDescriptor >= 0)
        {
            _ = Replace(savedDescriptor, StandardError);
            _ = Close(savedDescriptor);
        }

        Gate.Exit();
    }

    [LibraryImport("libc", EntryPoint = "dup")]
    private static partial int Duplicate(int descriptor);

    [LibraryImport("libc", EntryPoint = "dup2")]
    private static partial int Replace(int source, int target);

    [LibraryImport("libc", EntryPoint = "close")]
    private static partial int Close(int descriptor);
}
