namespace RealtimePitch.Cli;

/// <summary>Lines for the user, on standard error. Any thread but a real-time one may write them.</summary>
internal static class Messages
{
    private static readonly Lock Writing = new();
    private static string status = "";

    public static void Info(string text) => Write(Safe(text) + Environment.NewLine, null);

    public static void Error(string text) => Info($"rtpitch: {text}");

    /// <summary>Replaces the line that stays below the messages, such as a progress bar; empty to remove it.</summary>
    public static void ShowStatus(string line) => Write("", Safe(line));

    /// <summary>Text from a file's or a device's name, without the characters that would steer a terminal.</summary>
    public static string Safe(string text)
    {
        char[] letters = text.ToCharArray();
        for (int i = 0; i < letters.Length; i++)
        {
            bool steers = char.IsControl(letters[i])
                || letters[i] is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
            letters[i] = steers ? '?' : letters[i];
        }

        return new string(letters);
    }

    private static void Write(string lines, string? newStatus)
    {
        lock (Writing)
        {
            string erase = status.Length > 0 ? $"\r{new string(' ', status.Length)}\r" : "";
            status = newStatus ?? status;
            try
            {
                Console.Error.Write(erase + lines + status);
            }
            catch (IOException)
            {
                // A log on a full disk or a closed terminal must not stop the music.
            }
        }
    }
}
