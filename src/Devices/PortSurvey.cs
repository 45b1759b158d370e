namespace RealtimePitch.Devices;

/// <summary>What a look through a system's ports has found, without the garbage of a list.</summary>
/// <param name="Ports">How many there are.</param>
/// <param name="HasPort">Whether the one that was looked for is among them.</param>
/// <param name="Fingerprint">Changes with their names.</param>
internal readonly record struct PortSurvey(int Ports, bool HasPort, int Fingerprint)
{
    public PortSurvey With(ReadOnlySpan<char> name, string? wanted) => new(
        Ports + 1, HasPort || (wanted is not null && name.SequenceEqual(wanted)), HashCode.Combine(Fingerprint, string.GetHashCode(name)));
}
