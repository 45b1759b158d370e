using RealtimePitch.Dsp.Attack;
using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Fused;
using RealtimePitch.Dsp.Partials;
using RealtimePitch.Dsp.Plca;

namespace RealtimePitch.Dsp;

/// <summary>The stages that listen. Each hop runs those that the chosen detector consults.</summary>
internal sealed class Evidence
{
    /// <summary>No note is heard under this level, in any bin.</summary>
    private const float SilentDb = -85;

    /// <summary>In silence the default detector listens for two hops in this many, which keeps its evidence fresh.</summary>
    private const int SilentCycleHops = 8;

    private DetectorKind detector;
    private int cycleHop;

    public SlidingCqt Cqt { get; } = new();

    public ShiftInvariantPlca Plca { get; } = new();

    public SupportTransfer Partials { get; } = new();

    public AttackEvidence Attack { get; } = new();

    public Spectrum Spectrum => Cqt.Spectrum;

    /// <summary>This hop is silent, and only its spectrum and attack were worked out.</summary>
    public bool IsIdle { get; private set; }

    public void Configure(in EngineOptions options)
    {
        detector = options.Detector;
        Cqt.ReferenceDepthDb = detector == DetectorKind.Fused ? Ears.ReferenceDepthDb(options) : 0;
        Plca.Configure(options);
        Partials.Reset();
    }

    public void Reset()
    {
        cycleHop = 0;
        Cqt.Reset();
        Plca.Reset();
        Partials.Reset();
        Attack.Reset();
    }

    public void Update(Span<float> hop, bool reduceWork)
    {
        Cqt.Advance(hop);
        Attack.Update(Spectrum);
        cycleHop = (cycleHop + 1) % SilentCycleHops;
        IsIdle = detector == DetectorKind.Fused && Spectrum.PeakDb < SilentDb && cycleHop >= 2;
        if (IsIdle)
        {
            return;
        }

        // The network takes its timing from the spectrum, and does as well if these two take turns.
        var consulted = detector != DetectorKind.Fused ? detector : cycleHop % 2 == 0 ? DetectorKind.Plca : DetectorKind.Partials;
        if (consulted == DetectorKind.Plca)
        {
            Plca.Update(Spectrum, reduceWork);
        }
        else if (consulted == DetectorKind.Partials)
        {
            Partials.Update(Spectrum);
        }
    }
}
