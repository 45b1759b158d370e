namespace RealtimePitch.Dsp.Tracking;

/// <summary>
/// How hard the last few notes were struck. A key's own voicing and the room blur what one note's sound tells of its blow,
/// and a player's force changes slowly, so a loudness that is drawn toward its neighbours' lies nearer the truth.
/// </summary>
internal struct Touch
{
    private const float MemoryNotes = 6;
    private const double MemorySeconds = 2;

    /// <summary>A greater difference is an accent or a new dynamic, and is drawn in no further.</summary>
    private const float BlurDb = 8;

    private float usualDb;
    private double forgottenSeconds;

    public float Even(float loudnessDb, float share, double nowSeconds)
    {
        float apartDb = nowSeconds < forgottenSeconds ? Math.Clamp(usualDb - loudnessDb, -BlurDb, BlurDb) : 0;
        (usualDb, forgottenSeconds) = (loudnessDb + apartDb * (1 - 1 / MemoryNotes), nowSeconds + MemorySeconds);
        return loudnessDb + share * apartDb;
    }
}
