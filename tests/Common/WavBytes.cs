using System.Runtime.InteropServices;
using System.Text;

namespace RealtimePitch.Testing;

/// <summary>Builds WAV files chunk by chunk, sound or damaged.</summary>
internal static class WavBytes
{
    /// <summary>A plain 16-bit file with these channels.</summary>
    public static byte[] Of(int rateHz, params float[][] channels) =>
        Riff(Format(rateHz, channels.Length), Chunk("data", Pcm16(Interleave(channels))));

    public static byte[] OfFloats(int rateHz, params float[][] channels) => Riff(
        Format(rateHz, channels.Length, 32, tag: 3), Chunk("data", MemoryMarshal.AsBytes<float>(Interleave(channels)).ToArray()));

    public static byte[] Riff(params byte[][] chunks) => Chunk("RIFF", [.. "WAVE"u8, .. chunks.SelectMany(chunk => chunk)]);

    public static byte[] Chunk(string id, byte[] body, uint? claimedBytes = null) =>
        [.. Encoding.ASCII.GetBytes(id), .. BitConverter.GetBytes(claimedBytes ?? (uint)body.Length), .. body];

    public static byte[] Format(int rateHz, int channels, int bits = 16, int tag = 1)
    {
        int frameBytes = channels * bits / 8;
        int[] fields = [tag | channels << 16, rateHz, rateHz * frameBytes, frameBytes | bits << 16];
        return Chunk("fmt ", MemoryMarshal.AsBytes<int>(fields).ToArray());
    }

    public static byte[] Pcm16(float[] samples) =>
        MemoryMarshal.AsBytes<short>(
            Array.ConvertAll(samples, x => (short)Math.Clamp(MathF.Round(x * 32768), -32767, 32767))).ToArray();

    public static float[] Interleave(params float[][] channels) =>
        [.. Enumerable.Range(0, channels[0].Length).SelectMany(frame => channels.Select(channel => channel[frame]))];
}
