using System.Globalization;
using System.Net;

namespace RealtimePitch.Rehearsal.Writing;

/// <summary>Figures and names as the report's HTML has them.</summary>
internal static class Wording
{
    /// <summary>A user's text, which stays text and cannot turn its neighbours' direction.</summary>
    public static string Text(string text) => $"<bdi>{WebUtility.HtmlEncode(text)}</bdi>";

    public static string Number(double value, int decimals = 0) => value.ToString($"F{decimals}", CultureInfo.InvariantCulture);

    /// <summary>With no sign on zero, and a dash where it is not known.</summary>
    public static string Signed(double value, string unit) => !double.IsFinite(value) ? "–"
        : $"{Math.Round(value) switch { > 0 => "+", < 0 => "−", _ => "" }}{Number(Math.Abs(Math.Round(value)))}{unit}";

    public static string Clock(double seconds) => TimeSpan.FromSeconds(Math.Max(0, Math.Floor(seconds))) is var time && time.TotalHours >= 1
        ? $"{(int)time.TotalHours}:{time.Minutes:00}:{time.Seconds:00}"
        : $"{time.Minutes}:{time.Seconds:00}";

    public static string Note(string asciiName) => asciiName.Replace('b', '♭').Replace('#', '♯');

    public static string Count(int count, string thing) => $"{count} {thing}{(count == 1 ? "" : "s")}";

    /// <summary>The class that gives a stream its colour.</summary>
    public static string Colour(int stream) => $"s{(stream - 1) % 8 + 1}";

    public static string Player(Seat seat) => $"""<span class="badge {Colour(seat.Stream)}">{seat.Stream}</span> {Text(seat.Name)}""";
}
