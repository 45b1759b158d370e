using System.Text.RegularExpressions;
using RealtimePitch.Plugin.Lv2;

namespace RealtimePitch.Plugin.Tests;

/// <summary>LV2 describes its ports in a file, which the build writes from the table of parameters.</summary>
public sealed partial class TurtleTests
{
    [Fact]
    public void TheReleasedPortsAreWhereTheyWereAndLaterOnesAreOptional()
    {
        const string First = "in midi_out preset sensitivity latency_mode voices midi_mode enabled out";
        const string Middle = "transpose tuning auto_tuning lowest_note highest_note";
        const string Last = "dry_level gate dynamics scale scale_root bends bend_range level last_note cents";
        string[] released = [$"{First} {Middle} {Last}", $"{First} in_right out_right {Middle} input_channel {Last}"];
        using var folder = new ScratchFolder();
        string manifest = folder.Write("manifest.ttl", "");
        Turtle.Write(Path.GetDirectoryName(manifest)!, "plugin.so");

        string[] plugins = File.ReadAllText(manifest.Replace("manifest.ttl", "rtpitch.ttl")).Split("<urn:realtimepitch:audio-to-midi")[1..];
        Assert.Equal(2, plugins.Length);
        foreach (var (plugin, symbols) in plugins.Zip(released))
        {
            var ports = Port().Matches(plugin);
            Assert.All(ports, (port, index) => Assert.Equal($"{index}", port.Groups[1].Value));
            Assert.StartsWith($"{symbols} control ", string.Join(' ', ports.Select(port => port.Groups[2])));
            Assert.All(ports.Skip(symbols.Split(' ').Length), port => Assert.Contains("connectionOptional", port.Value));
        }
    }

    [GeneratedRegex("""lv2:index (\d+) ; lv2:symbol "(\w+)".*\n.*""")]
    private static partial Regex Port();
}
