using RealtimePitch.Dsp.Attack;
using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Partials;
using RealtimePitch.Dsp.Plca;

namespace RealtimePitch.Dsp;

/// <summary>The stages that listen. Each hop runs those that the chosen detector consults.</summary>
internal sealed class Evidence
{
    private DetectorKind detector;

    public SlidingCqt Cqt { get; } = new();

    public ShiftInvariantPlca Plca { get; } = new();

    public SupportTransfer Partials { get; } = new();

    public AttackEvidence Attack { get; } = new();

    public Spectrum Spectrum => Cqt.Spectrum;

    public void Configure(in EngineOptions options)
    {
        detector = options.Detector;
        Plca.Configure(options);
        Partials.Reset();
    }

    public void Reset()
    {
        Cqt.Reset();
        Plca.Reset();
        Partials.Reset();
        Attack.Reset();
    }

    public void Update(Span<float> hop, bool reduceWork)
    {
        Cqt.Advance(hop);
        Attack.Update(Spectrum);
        if (detector is DetectorKind.Fused or DetectorKind.Plca)
        {
            Plca.Update(Spectrum, reduceWork);
        }

        if (detector is DetectorKind.Fused or DetectorKind.Partials)
        {
            Partials.Update(Spectrum);
        }
    }
}
