namespace RealtimePitch.Shared;

/// <summary>Matches names as people type them, and suggests the nearest where none matches.</summary>
internal static class Spelling
{
    /// <summary>Of a word that is quoted or compared with others; a file may hold one of a megabyte.</summary>
    private const int MostLetters = 60;

    /// <summary>Whether two names differ only in letter case, spaces, hyphens and underscores.</summary>
    public static bool Same(string a, string b) => Plain(a) == Plain(b);

    /// <exception cref="FormatException">No name matches.</exception>
    public static int IndexOf(string what, string typed, IReadOnlyList<string> names)
    {
        for (int i = 0; i < names.Count; i++)
        {
            if (Same(typed, names[i]))
            {
                return i;
            }
        }

        throw new FormatException(Unknown(what, typed, names));
    }

    /// <summary>The message for a name that is not among <paramref name="names"/>.</summary>
    public static string Unknown(string what, string typed, IReadOnlyList<string> names) =>
        $"unknown {what} {Quote(typed)}; did you mean '{Nearest(typed, names)}'? The choices are {string.Join(", ", names)}";

    /// <summary>A user's text for a message, cut short if it is long.</summary>
    public static string Quote(string typed) => typed.Length > MostLetters ? $"'{typed[..MostLetters]}...'" : $"'{typed}'";

    /// <summary>A name that contains the typed one ("guitar") beats one that is merely few edits away.</summary>
    public static string Nearest(string typed, IReadOnlyList<string> names)
    {
        string plain = Plain(typed[..Math.Min(typed.Length, MostLetters)]);
        return names.MinBy(name => plain.Length >= 3 && Plain(name).Contains(plain, StringComparison.Ordinal)
            ? 1 + 0.01 * name.Length
            : EditDistance(plain, Plain(name)))!;
    }

    private static string Plain(string name)
    {
        // An East Asian keyboard may type full-width forms of the ASCII letters.
        char[] letters = name.Trim().ToCharArray();
        for (int i = 0; i < letters.Length; i++)
        {
            letters[i] = letters[i] is >= '！' and <= '～' ? (char)(letters[i] - '！' + '!') : letters[i];
        }

        return new string(letters).Replace("-", "").Replace("_", "").Replace(" ", "").ToLowerInvariant();
    }

    /// <summary>Levenshtein's distance, one row at a time.</summary>
    private static int EditDistance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char letter in a)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.Length; j++)
            {
                int replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replaced, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[b.Length];
    }
}
