using RealtimePitch.Dsp.Presets;

namespace RealtimePitch.Realtime.Pipeline;

/// <summary>
/// The settings last asked for, and their way to the analysis thread. Nothing here allocates. Those who ask share a lock, which the
/// analysis never takes: of three copies, one is being filled, one is in force, and the third is swapped with either.
/// </summary>
internal sealed class SettingsDesk
{
    private const int Fresh = 4;

    private readonly LiveSettings[] copies;
    private readonly Lock asking = new();
    private AskedSettings asked;
    private int filling = 1;
    private int spare = 2;
    private int inForce;

    /// <exception cref="ArgumentException">A setting is out of range.</exception>
    public SettingsDesk(Settings first, int inputs)
    {
        copies = [new(inputs), new(inputs), new(inputs)];
        InForce.Set(first.Values);
        asked = new(first.Preset, first.Values, Revision: 1);
    }

    public AskedSettings Asked
    {
        get
        {
            lock (asking)
            {
                return asked;
            }
        }
    }

    /// <summary>The analysis thread.</summary>
    public LiveSettings InForce => copies[inForce];

    /// <summary>Whether <see cref="TryTake"/> would find newer ones.</summary>
    public bool IsWaiting => (Volatile.Read(ref spare) & Fresh) != 0;

    /// <summary>Puts a layer over what was last asked for, and names another preset unless that is null.</summary>
    /// <exception cref="ArgumentException">A setting is out of range; nothing has changed.</exception>
    public void Ask(in SettingLayer changes, string? preset)
    {
        lock (asking)
        {
            var values = changes.Over(asked.Values);
            copies[filling].Set(values);
            asked = new(preset ?? asked.Preset, values, asked.Revision + 1);
            filling = Interlocked.Exchange(ref spare, filling | Fresh) & ~Fresh;
        }
    }

    /// <summary>The analysis thread: whether there were newer settings, which are then <see cref="InForce"/>.</summary>
    public bool TryTake()
    {
        bool isFresh = IsWaiting;
        inForce = isFresh ? Interlocked.Exchange(ref spare, inForce) & ~Fresh : inForce;
        return isFresh;
    }
}

/// <summary>A <see cref="Settings"/> that can be read without allocating. The revision counts up with every change.</summary>
public readonly record struct AskedSettings(string Preset, SettingValues Values, long Revision)
{
    public Settings ToSettings() => new() { Preset = Preset, Values = Values };
}
