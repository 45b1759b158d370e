using System.Runtime.InteropServices;
using System.Runtime.Versioning;

namespace RealtimePitch.Devices.Windows;

/// <summary>The names of WinMM's ports. NAudio's would make garbage at every look.</summary>
[SupportedOSPlatform("windows")]
internal static unsafe partial class WindowsMidiNames
{
    // MIDIINCAPSW and MIDIOUTCAPSW both have a name of 32 characters after 8 bytes.
    private const int InputBytes = 76;
    private const int OutputBytes = 84;
    private const int NameStart = 4;
    private const int NameLength = 32;

    public static List<string> List(bool isInput) =>
        [.. Enumerable.Range(0, Count(isInput)).Select(index => NameOf(isInput, index, stackalloc char[OutputBytes / 2]).ToString())];

    public static PortSurvey Survey(bool isInput, string? wanted = null)
    {
        Span<char> capabilities = stackalloc char[OutputBytes / 2];
        PortSurvey survey = default;
        for (int index = 0, count = Count(isInput); index < count; index++)
        {
            survey = survey.With(NameOf(isInput, index, capabilities), wanted);
        }

        return survey;
    }

    private static int Count(bool isInput) => isInput ? CountInputs() : CountOutputs();

    // Empty for one that was unplugged since it was counted.
    private static ReadOnlySpan<char> NameOf(bool isInput, int index, Span<char> capabilities)
    {
        fixed (char* start = capabilities)
        {
            int result = isInput ? DescribeInput(index, start, InputBytes) : DescribeOutput(index, start, OutputBytes);
            var name = capabilities.Slice(NameStart, result == 0 ? NameLength : 0);
            return name.IndexOf('\0') is >= 0 and int end ? name[..end] : name;
        }
    }

    [LibraryImport("winmm", EntryPoint = "midiInGetNumDevs")]
    private static partial int CountInputs();

    [LibraryImport("winmm", EntryPoint = "midiOutGetNumDevs")]
    private static partial int CountOutputs();

    [LibraryImport("winmm", EntryPoint = "midiInGetDevCapsW")]
    private static partial int DescribeInput(nint index, char* capabilities, int bytes);

    [LibraryImport("winmm", EntryPoint = "midiOutGetDevCapsW")]
    private static partial int DescribeOutput(nint index, char* capabilities, int bytes);
}
