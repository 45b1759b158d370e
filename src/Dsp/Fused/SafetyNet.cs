using RealtimePitch.Dsp.Detection;
using RealtimePitch.Dsp.FrontEnd;
using RealtimePitch.Dsp.Simd;

namespace RealtimePitch.Dsp.Fused;

/// <summary>
/// The network can be deaf to a sound that it has never met. PLCA and the partials assume only that a note is harmonic, so a
/// steady pitch that both hold is believed to sound, unless the network has been sure of anything since it began.
/// </summary>
internal sealed class SafetyNet
{
    /// <summary>With the tracker's own wait, longer than a vowel of speech keeps its pitch or a knock rings.</summary>
    private const int SteadyHops = 12;
    private const float SteadySemitones = 0.25f;

    /// <summary>A note begins with a rise of this much, which the tail of one that has ended never has.</summary>
    private const float LeastRiseDb = 15;
    private const float QuietRiseDbPerHop = 10 * Grid.HopSeconds;
    private const float LeastPeakDb = -60;
    private const float LeastShare = 0.25f;

    /// <summary>Where the network leans this far to another key, that one may be the fundamental, and this its overtone.</summary>
    private const float RivalProbability = 0.4f;
    private const float SureProbability = 0.95f;

    private int key;
    private int steadyHops;
    private float firstBend;

    /// <summary>The lowest peak since the network was last sure of a note, rising slowly.</summary>
    private float quietestDb;

    public void Reset() => (steadyHops, quietestDb) = (0, 0);

    /// <summary>Adds its note, if it has one, to the network's beliefs, of which <paramref name="mostSounding"/> is the greatest.</summary>
    public void Catch(Evidence evidence, KeyBeliefs beliefs, float mostSounding)
    {
        var (peakDb, partials, shares) = (evidence.Spectrum.PeakDb, evidence.Partials, evidence.Plca.Shares);
        quietestDb = mostSounding > SureProbability ? peakDb : Math.Min(peakDb, quietestDb + QuietRiseDbPerHop);
        if (peakDb < Math.Max(LeastPeakDb, quietestDb + (steadyHops < SteadyHops ? LeastRiseDb : LeastRiseDb / 3)))
        {
            steadyHops = 0;
            return;
        }

        int likeliest = Math.Max(0, shares.AsSpan().IndexOf(Kernels.Maximum(shares)));
        bool isClear = shares[likeliest] > LeastShare && partials.Received[likeliest] > partials.Given[likeliest]
            && mostSounding <= Math.Max(RivalProbability, beliefs.Sounding[likeliest]);
        bool isSame = steadyHops > 0 && likeliest == key && Math.Abs(partials.BendSemitones[key] - firstBend) < SteadySemitones;
        (key, firstBend) = isSame ? (key, firstBend) : (likeliest, partials.BendSemitones[likeliest]);
        steadyHops = !isClear ? 0 : isSame ? steadyHops + 1 : 1;
        if (steadyHops >= SteadyHops)
        {
            beliefs.Sounding[key] = beliefs.WasSounding[key] = SureProbability;
            (beliefs.BendSemitones[key], beliefs.LoudnessDb[key]) = (partials.BendSemitones[key], evidence.Spectrum.ReferenceDb);
        }
    }
}
