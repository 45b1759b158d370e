namespace RealtimePitch.Cli.Live;

/// <summary>One player of the demo: a sound and a line of notes.</summary>
/// <param name="Instrument">The one that it imitates.</param>
/// <param name="Harmonics">The amplitude of each partial at full strength.</param>
/// <param name="AttackSeconds">How quickly a note speaks.</param>
/// <param name="VibratoCents">The depth that the vibrato grows to.</param>
/// <param name="Line">Keys and their lengths in beats; key 0 is a rest.</param>
internal sealed record DemoPart(
    string Instrument, double[] Harmonics, double AttackSeconds, double VibratoCents, (int Key, double Beats)[] Line)
{
    /// <summary>Each note with its times in seconds; players breathe a little before the next.</summary>
    public IEnumerable<(int Key, double Start, double End)> Notes()
    {
        const double BreathSeconds = 0.05;
        double beat = 0;
        foreach (var (key, beats) in Line)
        {
            if (key > 0)
            {
                yield return (key, DemoPiece.SecondsAt(beat), DemoPiece.SecondsAt(beat + beats) - BreathSeconds);
            }

            beat += beats;
        }
    }
}

/// <summary>Eight bars of a waltz in G for flute, clarinet and bassoon, written for this program.</summary>
internal static class DemoPiece
{
    public const double Beats = 24;

    private const int Rest = 0, G2 = 43, A2 = 45, B2 = 47, C3 = 48, D3 = 50, A3 = 57, B3 = 59;
    private const int C4 = 60, D4 = 62, E4 = 64, Fs4 = 66, G4 = 67, A4 = 69, B4 = 71;
    private const int C5 = 72, D5 = 74, E5 = 76, Fs5 = 78, G5 = 79, A5 = 81;

    public static DemoPart[] Parts { get; } =
    [
        new("flute", [1, 0.42, 0.2, 0.07, 0.04, 0.015, 0.008], AttackSeconds: 0.022, VibratoCents: 11,
        [
            (B4, 1), (D5, 1), (G5, 1), (Fs5, 1.5), (E5, 0.5), (D5, 1), (E5, 1), (G5, 0.5), (Fs5, 0.5), (E5, 1), (D5, 2), (B4, 1),
            (C5, 1), (E5, 1), (A5, 1), (G5, 1.5), (D5, 0.5), (B4, 1), (C5, 1), (E5, 1), (Fs5, 1), (G5, 3),
        ]),
        new("clarinet", [0.8, 0.03, 0.5, 0.06, 0.26, 0.06, 0.1, 0.03, 0.03, 0.01], AttackSeconds: 0.016, VibratoCents: 0,
        [
            (Rest, 1), (B3, 1), (D4, 1), (A3, 2), (Fs4, 1), (G4, 1), (E4, 1), (G4, 1), (Fs4, 2), (D4, 1),
            (E4, 1), (C4, 1), (E4, 1), (D4, 1), (G4, 1), (D4, 1), (Fs4, 1), (G4, 1), (A4, 1), (B4, 3),
        ]),
        new("bassoon", [0.3, 0.42, 0.5, 0.55, 0.3, 0.13, 0.08, 0.09, 0.08, 0.05, 0.03, 0.02, 0.015, 0.01],
            AttackSeconds: 0.014, VibratoCents: 4,
        [
            (G2, 2.5), (Rest, 0.5), (D3, 2.5), (Rest, 0.5), (C3, 2.5), (Rest, 0.5), (B2, 2.5), (Rest, 0.5),
            (A2, 2.5), (Rest, 0.5), (B2, 2.5), (Rest, 0.5), (D3, 2.5), (Rest, 0.5), (G2, 3),
        ]),
    ];

    /// <summary>After a moment's silence, 126 beats a minute, slowing over the last two bars.</summary>
    public static double SecondsAt(double beat) => 0.4 + (beat * 60 / 126) + (0.014 * Math.Pow(Math.Max(0, beat - (Beats - 6)), 2));
}
