using RealtimePitch.Devices.Jack;
using RealtimePitch.Midi;

namespace RealtimePitch.Devices.Tests;

public sealed class ReminderTests
{
    private const double CycleSeconds = 0.005;

    private static readonly MidiMessage AllNotesOff = new(0xB0, 123, 0);

    [Theory]
    [InlineData(3)]
    [InlineData(16)]
    [InlineData(100)]
    public void ALateSynthEndsUpSilentAndAPunctualOneHearsNoDifference(int stalledCycles)
    {
        for (int seed = 0; seed < 30; seed++)
        {
            var (random, reminders) = (new Random(seed), new Reminders());
            var (meant, punctual, late) = (new Listener(), new Listener(), new Listener());
            int stallStart = random.Next(100, 201);
            for (int cycle = 0; cycle <= 325; cycle++)
            {
                MidiMessage[] played = cycle < 200 ? [.. Enumerable.Range(0, random.Next(3)).Select(_ => Any(random))]
                    : cycle == 200 ? [.. meant.Endings()] : [];
                MidiMessage[] written = [.. reminders.BeginCycle(CycleSeconds), .. played];
                Array.ForEach(played, reminders.Observe);
                Array.ForEach(played, meant.Hear);
                Array.ForEach(written, punctual.Hear);
                Array.ForEach(cycle >= stallStart && cycle < stallStart + stalledCycles ? [] : written, late.Hear);
                Assert.Equal(meant.Endings(), punctual.Endings());
            }

            Assert.Empty(late.Endings());
            Assert.False(reminders.IsOwing);
        }

        static MidiMessage Any(Random random) => random.Next(4) switch
        {
            0 => new((byte)(0xE0 | random.Next(2)), 0, (byte)random.Next(63, 66)),
            var kind => new((byte)((kind == 1 ? 0x90 : 0x80) | random.Next(2)), (byte)random.Next(60, 64), 64),
        };
    }

    [Fact]
    public void ANewListenerIsSilencedOnlyOnceTheChannelsNotesHaveEnded()
    {
        var reminders = new Reminders();
        reminders.Observe(AllNotesOff);
        reminders.Observe(new(0x90, 60, 90));
        reminders.GreetListener();
        Assert.Empty(Repeats(reminders));
        reminders.Observe(new(0x80, 60, 64));
        Assert.Equal([new(0x80, 60, 64), AllNotesOff], Repeats(reminders).Distinct().OrderBy(message => message.Status));
        Assert.Empty(Repeats(reminders));
    }

    [Fact]
    public void EveryKeyOfEveryChannelFits()
    {
        var reminders = new Reminders();
        for (int i = 0; i < 2 * 16 * 128; i++)
        {
            reminders.Observe(new((byte)(0x80 | (i % 16)), (byte)(i / 16 % 128), 64));
            reminders.Observe(new((byte)(0xE0 | (i % 16)), 0, 64));
            reminders.Observe(new((byte)(0xB0 | (i % 16)), 123, 0));
        }

        Assert.Equal(16 * 130, Repeats(reminders).Distinct().Count());
    }

    private static List<MidiMessage> Repeats(Reminders reminders) =>
        [.. Enumerable.Range(0, 700).SelectMany(_ => reminders.BeginCycle(CycleSeconds).ToArray())];

    private sealed class Listener
    {
        private readonly HashSet<MidiMessage> endings = [];

        /// <summary>What it would take to leave it silent and unbent.</summary>
        public IEnumerable<MidiMessage> Endings() => endings.OrderBy(message => (message.Status, message.Data1));

        public void Hear(MidiMessage message)
        {
            var (status, key, _) = message;
            MidiMessage ending = status >= 0xE0 ? new(status, 0, 64) : new((byte)(status & 0x8F), key, 64);
            _ = message == ending ? endings.Remove(ending) : endings.Add(ending);
        }
    }
}
