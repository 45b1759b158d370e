using System.Buffers.Binary;

namespace RealtimePitch.Files.Decoding;

/// <summary>
/// Finds the stretches of a file within which the format cannot change, without the tags and junk between them.
/// The bundled decoder needs that: it converts every packet as if it had the first one's channels, and crashes on fewer.
/// </summary>
internal static class JoinedParts
{
    private const int OggHeaderBytes = 27;

    /// <summary>Junk can look like one MPEG frame, but hardly like this many in a row.</summary>
    private const int FramesOfProof = 4;

    // ISO 11172-3 and 13818-3: MPEG-1's layers I, II and III, then MPEG-2's layer I, and its II and III.
    private static readonly short[][] KilobitsPerSecond =
    [
        [0, 32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448, 0],
        [0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384, 0],
        [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 0],
        [0, 32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256, 0],
        [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 0],
    ];

    /// <summary>The parts in order, found as they are asked for; none in a file of another kind.</summary>
    public static IEnumerable<FilePart> Find(Stream file, out bool isFlac)
    {
        long start = AfterTags(file, 0);
        Span<byte> head = Peek(file, start, stackalloc byte[4]);
        isFlac = head.StartsWith("fLaC"u8);
        return isFlac ? [new(start, file.Length - start)]
            : head.StartsWith("OggS"u8) ? OggLinks(file, start, file.Length)
            : AudioFormats.Recognise(file) switch
            {
                "MP3" or "AAC" => MpegRuns(file, start, file.Length),
                "M4A" or "WebM" or "WMA" => [new(0, file.Length)],
                _ => [],
            };
    }

    /// <summary>RFC 3533: each link of a chain opens with the first pages of its streams.</summary>
    private static IEnumerable<FilePart> OggLinks(Stream file, long start, long end)
    {
        bool wasFirstPage = true;
        for (long position = start; position < end;)
        {
            var (bytes, isFirstPage) = OggPage(file, position);
            if (isFirstPage && !wasFirstPage)
            {
                yield return new(start, position - start);
                start = position;
            }

            // After a page that was cut off, the next link may begin anywhere within its claimed length.
            wasFirstPage = isFirstPage;
            position += bytes > 0 && OggPage(file, position + bytes).Bytes > 0 ? bytes : 1;
        }

        yield return new(start, end - start);
    }

    private static (int Bytes, bool IsFirst) OggPage(Stream file, long position)
    {
        const int FirstPageFlag = 2;
        Span<byte> page = Peek(file, position, stackalloc byte[OggHeaderBytes + byte.MaxValue]);
        if (!page.StartsWith("OggS\0"u8))
        {
            return (0, false);
        }

        int segments = page[OggHeaderBytes - 1], bytes = OggHeaderBytes + segments;
        foreach (byte segmentBytes in page.Slice(OggHeaderBytes, segments))
        {
            bytes += segmentBytes;
        }

        return (bytes, (page[5] & FirstPageFlag) != 0);
    }

    private static IEnumerable<FilePart> MpegRuns(Stream file, long start, long end)
    {
        while (start < end)
        {
            long position = start;
            int frames = 0, format = MpegFrame(file, start).Format;
            for (; MpegFrame(file, position) is { Bytes: > 0 } frame && frame.Format == format && position + frame.Bytes <= end; frames++)
            {
                position += frame.Bytes;
            }

            if (frames >= FramesOfProof)
            {
                yield return new(start, position - start);
            }

            start = frames >= FramesOfProof ? position : Math.Max(start + 1, AfterTags(file, start));
        }
    }

    /// <summary>The frame's length, 0 if none begins here, and a number that differs with the layer, the rate and the channels.</summary>
    private static (int Bytes, int Format) MpegFrame(Stream file, long position)
    {
        const int Mpeg1 = 3, Mpeg2 = 2, Reserved = 1, Mono = 3;
        Span<byte> head = Peek(file, position, stackalloc byte[8]);
        if (AudioFormats.IsAdts(head))
        {
            // ISO 13818-7: the profile and the rate's code, then 13 bits of length. Its channels may change.
            return ((BinaryPrimitives.ReadInt32BigEndian(head[3..]) >> 13) & 0x1FFF, -1 - (head[2] >> 2));
        }

        int header = BinaryPrimitives.ReadInt32BigEndian(head);
        int version = (header >> 19) & 3, layer = 4 - ((header >> 17) & 3), rateCode = (header >> 10) & 3, padding = (header >> 9) & 1;
        if (header >> 21 != -1 || version == Reserved || layer == 4 || rateCode == 3)
        {
            return (0, 0);
        }

        int rateHz = (rateCode == 0 ? 44_100 : rateCode == 1 ? 48_000 : 32_000) / (version == Mpeg1 ? 1 : version == Mpeg2 ? 2 : 4);
        int bitRate = 1000 * KilobitsPerSecond[version == Mpeg1 ? layer - 1 : layer == 1 ? 3 : 4][(header >> 12) & 15];
        int bytes = bitRate == 0 ? 0
            : layer == 1 ? 4 * ((12 * bitRate / rateHz) + padding)
            : ((layer == 3 && version != Mpeg1 ? 72 : 144) * bitRate / rateHz) + padding;
        return (bytes, (rateHz << 3) | (layer << 1) | (((header >> 6) & 3) == Mono ? 1 : 0));
    }

    /// <summary>Skips ID3v2 tags, whose length is written seven bits to the byte.</summary>
    public static long AfterTags(Stream file, long position)
    {
        const int FooterFlag = 0x10;
        Span<byte> tag = stackalloc byte[10];
        while (Peek(file, position, tag).StartsWith("ID3"u8) && tag[3] is >= 2 and <= 4 && (tag[6] | tag[7] | tag[8] | tag[9]) < 0x80)
        {
            position += (((tag[5] & FooterFlag) != 0 ? 2 : 1) * tag.Length) + ((tag[6] << 21) | (tag[7] << 14) | (tag[8] << 7) | tag[9]);
        }

        return position;
    }

    /// <summary>Past the end of the file there are zeros.</summary>
    private static Span<byte> Peek(Stream file, long position, Span<byte> bytes)
    {
        file.Position = position;
        bytes[file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)..].Clear();
        return bytes;
    }
}
