using RealtimePitch.Dsp.Presets;

namespace RealtimePitch.Dsp;

/// <summary>The method that decides which pitches sound.</summary>
public enum DetectorKind
{
    /// <summary>A small network that weighs the evidence of every stage.</summary>
    Fused,

    /// <summary>Shift-invariant PLCA with on/off HMMs (Benetos and Dixon 2012).</summary>
    Plca,

    /// <summary>Partial events and support transfer (Duan, Zhang, Zhang and Shi 2007).</summary>
    Partials,

    /// <summary>A spectrum for each voice, learned from the input alone (Mysore and Smaragdis 2009).</summary>
    Blind,
}

/// <summary>How long a decision may wait for more evidence.</summary>
public enum LatencyMode
{
    /// <summary>For most playing.</summary>
    Balanced,

    /// <summary>Earlier notes and more mistakes.</summary>
    Fast,

    /// <summary>For recordings and displays.</summary>
    Accurate,
}

/// <summary>What the engine is told to expect.</summary>
public enum SoundKind
{
    /// <summary>Anything pitched.</summary>
    General,

    /// <summary>Winds, bowed strings and choirs.</summary>
    Sustained,

    /// <summary>A singer.</summary>
    Voice,

    /// <summary>Guitars and basses.</summary>
    Plucked,

    /// <summary>A piano.</summary>
    Piano,

    /// <summary>Talkers.</summary>
    Speech,
}

/// <summary>The engine's settings. A struct, so that <c>with</c> can change one on an audio thread; start from <c>new()</c>.</summary>
public readonly record struct EngineOptions()
{
    /// <summary>The most streams: MIDI's channels, less the one for drums.</summary>
    public const int MaxStreams = 15;

    /// <summary>The most notes that sound at once.</summary>
    public const int MaxNotes = 24;

    /// <summary>The <see cref="GateDb"/> that lets every note begin.</summary>
    public const int GateOffDb = -120;

    internal const int LowestHeardKey = 21;
    internal const int HighestHeardKey = 108;

    /// <summary>The velocity of every note under <see cref="Dynamics"/> 0: mezzo-forte.</summary>
    private const int MiddleVelocity = 80;

    /// <summary>The method that finds the pitches.</summary>
    public DetectorKind Detector { get; init; } = DetectorKind.Fused;

    /// <summary>How long a decision may wait.</summary>
    public LatencyMode Latency { get; init; } = LatencyMode.Balanced;

    /// <summary>The kind of sound to expect.</summary>
    public SoundKind Sound { get; init; } = SoundKind.General;

    /// <summary>From 0 (only the surest notes) to 1 (every likely one).</summary>
    public double Sensitivity { get; init; } = 0.5;

    /// <summary>The frequency of A4, 415 to 466; the starting point if <see cref="AutoTuning"/> is set.</summary>
    public double TuningHz { get; init; } = 440;

    /// <summary>Whether the reference follows the players.</summary>
    public bool AutoTuning { get; init; }

    /// <summary>The lowest key listened for, before transposition; 21 (A0) to 108 (C8).</summary>
    public int LowestKey { get; init; } = LowestHeardKey;

    /// <summary>The highest key listened for, before transposition; 21 (A0) to 108 (C8).</summary>
    public int HighestKey { get; init; } = HighestHeardKey;

    /// <summary>Semitones added to every key, -48 to 48. Notes that would leave 0 to 127 are not sent.</summary>
    public int Transpose { get; init; }

    /// <summary>The number of players of one note each, up to <see cref="MaxStreams"/>; 0 if unknown.</summary>
    public int Voices { get; init; }

    /// <summary>The most notes at once where <see cref="Voices"/> is 0; 1 to <see cref="MaxNotes"/>.</summary>
    public int Polyphony { get; init; } = MaxNotes;

    /// <summary>The line-up, in the order of its streams; empty if unknown.</summary>
    public IReadOnlyList<string> Instruments { get; init; } = [];

    /// <summary>What is sent for a note whose pitch moves.</summary>
    public BendMode Bends { get; init; }

    /// <summary>The notes that keys go to, after transposition; all twelve unless given.</summary>
    public Scale Scale { get; init; }

    /// <summary>No note begins while the input's peak is under this level, from <see cref="GateOffDb"/> to 0 for full scale.</summary>
    public double GateDb { get; init; } = GateOffDb;

    /// <summary>The contrast between velocities, 0 to 2: 0 gives one velocity, 1 is as played.</summary>
    public double Dynamics { get; init; } = 1;

    /// <summary>The player's own softest and hardest velocities, as a sound check finds them.</summary>
    public VelocityRange VelocityRange { get; init; } = VelocityRange.Full;

    /// <summary>Checks every setting. Allocates nothing unless it throws.</summary>
    /// <exception cref="ArgumentException">The message names the setting and its range.</exception>
    public void Validate()
    {
        foreach (var setting in SettingTable.All)
        {
            if (setting is NumberSetting { InEngine: var (get, _) } number)
            {
                Require(number.Key, get(this), number.Least, number.Most);
            }
        }

        Require("the range's lowest key", LowestKey, LowestHeardKey, HighestHeardKey);
        Require("the range's highest key", HighestKey, LowestKey, HighestHeardKey);
        Require("the number of instruments", Instruments.Count, 0, MaxStreams);
        Require("the softest velocity", VelocityRange.Softest, 1, 126);
        Require("the hardest velocity", VelocityRange.Hardest, VelocityRange.Softest + 1, 127);
    }

    /// <summary>The velocity that goes out for one that was played.</summary>
    internal int VelocityFor(int played)
    {
        double stretched = Math.Clamp(VelocityRange.Stretch(played), 1, 127);
        return (int)Math.Clamp(Math.Round(MiddleVelocity + Dynamics * (stretched - MiddleVelocity)), 1, 127);
    }

    private static void Require(string name, double value, double least, double most)
    {
        if (!(value >= least && value <= most))
        {
            throw new ArgumentException(FormattableString.Invariant($"{name} must be from {least} to {most}, not {value}"));
        }
    }
}
