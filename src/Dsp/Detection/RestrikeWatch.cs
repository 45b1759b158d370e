using RealtimePitch.Dsp.FrontEnd;

namespace RealtimePitch.Dsp.Detection;

/// <summary>Finds a repeated note without a network: just after an attack, a key's level climbs out of its own decay.</summary>
internal sealed class RestrikeWatch
{
    private const float LeastClimbDb = 3;
    private const float LeastAttackDb = 2;
    private const float TroughRiseDbPerHop = 0.25f;
    private const int RestHops = 14;

    private readonly float[] troughsDb = new float[Grid.Keys];
    private readonly int[] restingHops = new int[Grid.Keys];

    public void Reset() => Array.Fill(restingHops, RestHops);

    public bool IsStruckAgain(int key, bool isSounding, Evidence evidence)
    {
        float levelDb = evidence.Spectrum.MidDb[Grid.BinOfKeyIndex(key)];
        if (!isSounding || restingHops[key] > 0)
        {
            restingHops[key] = isSounding ? restingHops[key] - 1 : RestHops;
            troughsDb[key] = levelDb;
            return false;
        }

        troughsDb[key] = Math.Min(levelDb, troughsDb[key] + TroughRiseDbPerHop);
        bool struck = levelDb > troughsDb[key] + LeastClimbDb && evidence.Attack.TraceDb > LeastAttackDb;
        restingHops[key] = struck ? RestHops : 0;
        return struck;
    }
}
