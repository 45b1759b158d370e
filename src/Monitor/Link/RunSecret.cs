using System.Security.Cryptography;

namespace RealtimePitch.Monitor.Link;

/// <summary>The part of the page's address that only the user is told.</summary>
public static class RunSecret
{
    /// <summary>Nothing that is easily mistaken for something else when typed on a tablet; 14 of them are 69 bits.</summary>
    private const string Letters = "abcdefghjkmnpqrstuvwxyz23456789";
    private const int Length = 14;

    public static string Make() => RandomNumberGenerator.GetString(Letters, Length);

    internal static bool CouldBe(string text) => text.Length == Length && text.All(Letters.Contains);
}
