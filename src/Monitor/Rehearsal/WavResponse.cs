using System.Runtime.InteropServices;
using Microsoft.AspNetCore.Http;
using RealtimePitch.Rehearsal.Notes;

namespace RealtimePitch.Monitor.Rehearsal;

/// <summary>Fills in the samples from that one on.</summary>
internal delegate void SoundReader(long from, Span<float> samples);

internal static class WavResponse
{
    private const int HeaderBytes = 44;
    private const float Peak = 0.8f;

    /// <summary>Silence is not turned up into noise.</summary>
    private const float MostGain = 30;

    /// <summary>Sends a span as a 16-bit WAV file, a second at a time, turned up or down to one peak level.</summary>
    public static async Task SendWav(this HttpResponse response, string name, int rateHz, TimeRange span, SoundReader read)
    {
        var (first, count, block) = ((long)(span.FromSeconds * rateHz), (int)(span.Seconds * rateHz), new float[rateHz]);
        var gone = response.HttpContext.RequestAborted;
        IEnumerable<ArraySegment<float>> Blocks()
        {
            for (int done = 0; done < count && !gone.IsCancellationRequested; done += rateHz)
            {
                var part = new ArraySegment<float>(block, 0, Math.Min(rateHz, count - done));
                read(first + done, part);
                yield return part;
            }
        }

        float gain = Math.Min(MostGain, Peak / Blocks().Select(part => part.Max(Math.Abs)).DefaultIfEmpty().Max());
        (response.ContentType, response.ContentLength) = ("audio/wav", HeaderBytes + 2L * count);
        response.Headers.ContentDisposition = $"attachment; filename=\"{name}\"";
        await response.Body.WriteAsync(Header(rateHz, count), CancellationToken.None);
        foreach (var part in Blocks())
        {
            short[] samples = [.. part.Select(sample => (short)Math.Round(short.MaxValue * Math.Clamp(gain * sample, -1, 1)))];
            await response.Body.WriteAsync(MemoryMarshal.AsBytes(samples.AsSpan()).ToArray(), CancellationToken.None);
        }
    }

    private static byte[] Header(int rateHz, int count)
    {
        const int MonoPcm = 1 | 1 << 16, SixteenBitsInTwoBytes = 2 | 16 << 16;
        static byte[] Words(params int[] words) => MemoryMarshal.AsBytes(words.AsSpan()).ToArray();
        return
        [
            .. "RIFF"u8, .. Words(HeaderBytes - 8 + 2 * count),
            .. "WAVEfmt "u8, .. Words(16, MonoPcm, rateHz, 2 * rateHz, SixteenBitsInTwoBytes),
            .. "data"u8, .. Words(2 * count),
        ];
    }
}
