using RealtimePitch.Plugin.Parameters;
using RealtimePitch.Plugin.Processing;
using RealtimePitch.Plugin.Windowing;

namespace RealtimePitch.Plugin.Lv2;

/// <summary>One instance, with where the host has connected its ports. A port that is not connected is at its default.</summary>
internal sealed unsafe class Lv2Instance(Processor processor, Lv2Ports ports, Lv2Uris uris)
{
    private float lastPresetPort = float.NaN;
    private int recalledPreset = -1;

    public Processor Processor { get; } = processor;

    public Lv2Ports Ports { get; } = ports;

    public Lv2Uris Uris { get; } = uris;

    public nint[] Locations { get; } = new nint[ports.Count];

    /// <summary>A host makes a new UI each time, which gets the last one's size.</summary>
    public EditorWindow? LastWindow { get; set; }

    /// <summary>A plugin cannot write its inputs, so a program change holds until the port changes; an open editor writes it.</summary>
    public void Recall(int preset) => Volatile.Write(ref recalledPreset, preset);

    /// <summary>The preset that a program change has chosen since the last call; -1 if none.</summary>
    public int TakeRecall() => Interlocked.Exchange(ref recalledPreset, -1);

    /// <summary>A control holds for the whole block.</summary>
    public void ReadControls()
    {
        foreach (var (port, parameter) in Ports.Parameters)
        {
            float value = Locations[port] == 0 ? float.NaN : *(float*)Locations[port];
            if (parameter.Id == ParameterId.Preset)
            {
                if (value.Equals(lastPresetPort))
                {
                    continue;
                }

                (lastPresetPort, recalledPreset) = (value, -1);
            }

            if (!parameter.IsMeter)
            {
                Processor.Values[parameter.Id] = Lv2Ports.Translate(parameter, value);
            }
        }
    }

    /// <summary>An output port must be written in every block, whether or not it has changed.</summary>
    public void WriteMeters()
    {
        foreach (var (port, parameter) in Ports.Parameters)
        {
            if (parameter.IsMeter && Locations[port] != 0)
            {
                *(float*)Locations[port] = (float)Processor.Values[parameter.Id];
            }
        }
    }
}
