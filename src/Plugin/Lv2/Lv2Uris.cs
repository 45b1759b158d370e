using System.Text;
using RealtimePitch.Plugin.Interop;

namespace RealtimePitch.Plugin.Lv2;

/// <summary>The host's numbers for the URIs that are used.</summary>
internal sealed unsafe class Lv2Uris(Lv2UridMap* map)
{
    public uint Sequence { get; } = Map(map, "ext/atom#Sequence");

    public uint Object { get; } = Map(map, "ext/atom#Object");

    /// <summary>What older hosts call an object.</summary>
    public uint Blank { get; } = Map(map, "ext/atom#Blank");

    public uint Float { get; } = Map(map, "ext/atom#Float");

    public uint Double { get; } = Map(map, "ext/atom#Double");

    public uint MidiEvent { get; } = Map(map, "ext/midi#MidiEvent");

    public uint Position { get; } = Map(map, "ext/time#Position");

    public uint BarBeat { get; } = Map(map, "ext/time#barBeat");

    public uint BeatUnit { get; } = Map(map, "ext/time#beatUnit");

    public uint BeatsPerBar { get; } = Map(map, "ext/time#beatsPerBar");

    public uint BeatsPerMinute { get; } = Map(map, "ext/time#beatsPerMinute");

    public uint Speed { get; } = Map(map, "ext/time#speed");

    public uint ScaleFactor { get; } = Map(map, "extensions/ui#scaleFactor");

    /// <summary>The data of a feature that the host offers, or null.</summary>
    public static void* Feature(Lv2Feature** features, ReadOnlySpan<byte> uri)
    {
        for (; features is not null && *features is not null; features++)
        {
            if (CText.Read((*features)->Uri).SequenceEqual(uri))
            {
                return (*features)->Data;
            }
        }

        return null;
    }

    private static uint Map(Lv2UridMap* map, string name)
    {
        fixed (byte* uri = Encoding.UTF8.GetBytes($"http://lv2plug.in/ns/{name}\0"))
        {
            return map->Map(map->Handle, uri);
        }
    }
}
