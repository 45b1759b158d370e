using System.Globalization;
using RealtimePitch.Files.Outputs;
using RealtimePitch.Plugin.Drawing;

namespace RealtimePitch.Plugin.Editor;

/// <summary>The monitor's colours, and the editor's few sizes of text.</summary>
internal static class Theme
{
    public const uint Ground = 0x0B0E13;
    public const uint Well = 0x10141B;
    public const uint Panel = 0x151A22;
    public const uint Raised = 0x222A36;
    public const uint Rule = 0x2C3543;
    public const uint Chosen = 0x3F4F6A;
    public const uint Faint = 0x586275;
    public const uint Dim = 0x96A2B4;
    public const uint Ink = 0xEDF1F7;
    public const uint Good = 0x62D6B0;
    public const uint Warn = 0xFFC457;
    public const uint Bad = 0xFF7A6B;

    public const float Gap = 12;
    public const float Radius = 8;
    public const float CardRadius = 12;
    public const float LabelHeight = 20;
    public const float ControlHeight = 34;

    private static readonly uint[] Streams =
        [.. StreamColours.All.Select(colour => uint.Parse(colour[1..], NumberStyles.HexNumber, CultureInfo.InvariantCulture))];

    public static TextStyle Label => new(11, Dim, IsBold: true) { IsCapitals = true };

    public static TextStyle Body => new(14, Ink);

    public static TextStyle Aside => new(13, Dim);

    public static TextStyle Heading => new(18, Ink, IsBold: true);

    public static uint OfStream(int stream) => Streams[Math.Max(0, stream - 1) % Streams.Length];

    /// <summary>As under the pointer.</summary>
    public static uint Lit(uint colour) => Shape.Mix(colour, Ink, 22);
}
