using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using static RealtimePitch.Live.Rig.JackApi;

namespace RealtimePitch.Live.Rig;

/// <summary>
/// Plays raw floats into JACK and prints the MIDI and the sounds that come back, using nothing but libjack. The player and the
/// listener are two clients, so that the graph has no loop to add a period.
/// </summary>
internal static unsafe class ProbeClient
{
    private const float SilentLevel = 0.001f;

    private static readonly (double Seconds, byte Status, byte Data1, byte Data2)[] Heard = new (double, byte, byte, byte)[1 << 16];
    private static readonly long[] GapsByMs = new long[1000];
    private static readonly ConcurrentQueue<byte[]> ToSend = new();
    private static readonly Staller Staller = new();
    private static float[] audio = [];
    private static nint[] outputs = [];
    private static nint player, listener, input, ear, pedals;
    private static long totalFrames, playedFrames, lastCallbackTicks, silentFrames, playedCycles;
    private static volatile uint firstFrame;
    private static volatile bool isPlaying, isStamping, isClosing;
    private static volatile int heardCount, xruns, periodFrames;

    public static void Run(string audioPath, int channels, int repeats)
    {
        audio = MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(audioPath)).ToArray();
        totalFrames = (long)repeats * audio.Length / channels;
        (player, listener) = (Join(Probe.Device), Join("listener"));
        outputs = [.. Enumerable.Range(1, channels).Select(n => jack_port_register(player, $"out_{n}", AudioType, IsOutput, 0))];
        input = jack_port_register(listener, "in", MidiType, IsInput, 0);
        ear = jack_port_register(listener, "ear", AudioType, IsInput, 0);
        pedals = jack_port_register(player, "pedals", MidiType, IsOutput, 0);
        if ((jack_set_process_callback(player, &OnPlay, 0) | jack_set_process_callback(listener, &OnListen, 0)
            | jack_set_xrun_callback(player, &OnXrun, 0) | jack_activate(player) | jack_activate(listener)) != 0)
        {
            throw new InvalidOperationException("JACK refused the probe.");
        }

        using var termination = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => Leave());
        var printer = new Thread(Print);
        printer.Start();
        Console.WriteLine("ready");
        while (Console.ReadLine() is { } command)
        {
            Obey(command);
        }

        // Messages already on their way are let in.
        Thread.Sleep(100);
        isClosing = true;
        printer.Join();
        Leave();
        double lateShare = (double)GapsByMs.Skip(10).Sum() / GapsByMs.Sum();
        Console.WriteLine($"{xruns} xruns; {lateShare:P3} of the gaps between callbacks reach 10 ms; "
            + $"the longest is under {Array.FindLastIndex(GapsByMs, count => count > 0) + 1} ms");
    }

    private static void Leave() => _ = jack_deactivate(player) | jack_deactivate(listener);

    private static void Obey(string command)
    {
        isStamping |= command == "stamp";
        isPlaying |= command == "play";
        if (command.Split(' ') is ["send", .. var messages])
        {
            Array.ForEach(messages, hex => ToSend.Enqueue(Convert.FromHexString(hex)));
        }

        if (command.Split(' ') is ["stall", var milliseconds])
        {
            Staller.StallMs = int.Parse(milliseconds, CultureInfo.InvariantCulture);
        }

        if (command.Split('\t') is [var source, var destination])
        {
            while (jack_port_by_name(player, source) == 0 || jack_connect(player, source, destination) is not (0 or AlreadyConnected))
            {
                Thread.Sleep(20);
            }

            Console.WriteLine("connected");
        }
    }

    private static void Print()
    {
        int printed = 0, printedFrames = 0;
        for (bool hasEnded = false, wasClosing = false; !wasClosing; Thread.Sleep(10))
        {
            wasClosing = isClosing;
            for (; printed < heardCount; printed++)
            {
                var (seconds, status, data1, data2) = Heard[printed % Heard.Length];
                Console.WriteLine($"{(status == 0 ? "sound" : status == 1 ? "stall" : "midi")} {seconds:F6} {status} {data1} {data2}");
            }

            if (periodFrames != printedFrames)
            {
                Console.WriteLine($"period {printedFrames = periodFrames}");
            }

            if (!hasEnded && isPlaying && Volatile.Read(ref playedFrames) >= totalFrames)
            {
                hasEnded = true;
                Console.WriteLine($"cycles {playedCycles}");
                Console.WriteLine("played");
            }
        }
    }

    [UnmanagedCallersOnly]
    private static int OnPlay(uint frames, nint argument)
    {
        long now = Stopwatch.GetTimestamp();
        GapsByMs[lastCallbackTicks == 0 ? 0 : (int)Math.Min(999, Stopwatch.GetElapsedTime(lastCallbackTicks, now).TotalMilliseconds)]++;
        (lastCallbackTicks, periodFrames) = (now, (int)frames);

        // Set anew in each cycle, so that a cycle which the player missed does not shift all later times.
        firstFrame = jack_last_frame_time(player) - (uint)playedFrames;
        bool plays = isPlaying, hasAudio = plays && playedFrames < totalFrames;
        playedCycles += hasAudio ? 1 : 0;
        for (int channel = 0; channel < outputs.Length; channel++)
        {
            float* samples = (float*)jack_port_get_buffer(outputs[channel], frames);
            for (long i = 0, frame = playedFrames; i < frames; i++, frame++)
            {
                samples[i] = plays && frame < totalFrames ? audio[((frame * outputs.Length) + channel) % audio.Length] : 0;
            }

            samples[0] = isStamping ? CycleStamps.Mark(samples[0], hasAudio ? playedCycles : null) : samples[0];
        }

        playedFrames += plays ? frames : 0;
        SendPedals(jack_port_get_buffer(pedals, frames));
        return 0;
    }

    private static void SendPedals(nint buffer)
    {
        jack_midi_clear_buffer(buffer);
        for (int count = 0; count < 200 && ToSend.TryDequeue(out byte[]? message); count++)
        {
            fixed (byte* bytes = message)
            {
                _ = jack_midi_event_write(buffer, 0, bytes, (nuint)message.Length);
            }
        }
    }

    // The server's 32 bits of frames wrap within a day, so they only measure the way from the player's place.
    private static double SecondsAt(uint frameInCycle)
    {
        long played = Volatile.Read(ref playedFrames);
        return (double)(played + (int)(jack_last_frame_time(listener) + frameInCycle - firstFrame - (uint)played)) / JackRig.SampleRateHz;
    }

    [UnmanagedCallersOnly]
    private static int OnListen(uint frames, nint argument)
    {
        nint buffer = jack_port_get_buffer(input, frames);
        for (uint i = 0, count = jack_midi_get_event_count(buffer); i < count && jack_midi_event_get(out var message, buffer, i) == 0; i++)
        {
            byte* bytes = (byte*)message.Bytes;
            byte last = message.Size > 2 ? bytes[2] : default;
            var heard = (Seconds: SecondsAt(message.Frame), Status: bytes[0], Data1: bytes[1], Data2: last);
            if (Staller.StallsAt(heard.Seconds, heard.Status, heard.Data1, heard.Data2))
            {
                // The rest of this cycle is lost too. A status of 1 marks the stall.
                Heard[heardCount % Heard.Length] = (heard.Seconds, 1, heard.Status, heard.Data1);
                heardCount++;
                return 0;
            }

            Heard[heardCount % Heard.Length] = heard;
            heardCount++;
        }

        float* samples = (float*)jack_port_get_buffer(ear, frames);
        for (uint i = 0; i < frames; i++)
        {
            bool isSilent = Math.Abs(samples[i]) < SilentLevel;
            if (!isSilent && silentFrames > JackRig.SampleRateHz / 50)
            {
                Heard[heardCount % Heard.Length] = (SecondsAt(i), 0, 0, 0);
                heardCount++;
            }

            silentFrames = isSilent ? silentFrames + 1 : 0;
        }

        return 0;
    }

    [UnmanagedCallersOnly]
    private static int OnXrun(nint argument)
    {
        xruns++;
        return 0;
    }
}
