using CsCheck;

namespace RealtimePitch.Midi.Tests;

/// <summary>Legato, priority and the pedals.</summary>
public sealed class PlayingTests
{
    [Theory]
    [InlineData("solo", "", true, true)]
    [InlineData("voice", "", true, true)]
    [InlineData("solo", "", false, false)]
    [InlineData("solo", "--legato off", true, false)]
    [InlineData("general", "--voices 1", true, false)]
    [InlineData("general", "--voices 1 --legato on", true, true)]
    [InlineData("guitar", "--legato on", true, false)]
    public void OnlyASlurOnAChannelOfOneVoiceOverlaps(string preset, string flags, bool isSlurred, bool overlaps)
    {
        var stage = new Stage(flags, preset);
        stage.On(1, 60);
        stage.Wait(20);
        stage.Off(1, isSlurred);
        stage.On(2, 62, isSlurred);
        Assert.Equal(overlaps ? [60, 62, -60] : [60, -60, 62], stage.Keys);
    }

    [Fact]
    public void ANoteWaitsBrieflyForASlurAndEndsIfNoneComes()
    {
        var stage = new Stage(preset: "solo");
        stage.On(1, 60);
        stage.Off(1, isSlurred: true);
        stage.Wait(6);
        stage.On(2, 62, isSlurred: true);
        stage.Off(2, isSlurred: true);
        stage.Wait(7);
        stage.On(3, 64);
        stage.Off(3, isSlurred: true);
        stage.Synth.Take(stage.Encoder.Stall());
        Assert.Equal([60, 62, -60, -62, 64, -64], stage.Keys);
    }

    [Fact]
    public void ALongSlideGoesOnLegatoAndInTuneOnASynthThatKeepsItsOwnRange()
    {
        var stage = new Stage(preset: "solo");
        stage.Synth.FixedRange = 2;
        stage.On(1, 60);
        for (float pitch = 60.2f; pitch < 67.1f; pitch += 0.2f)
        {
            stage.Move(1, pitch);
            Assert.Equal(pitch, Assert.Single(stage.Synth.Pitches), 0.51);
        }

        Assert.Equal([60, 63, -60, 66, -63], stage.Keys);
        Assert.Equal([67], stage.Synth.Pitches);
    }

    [Theory]
    [InlineData("lowest", 48, 60)]
    [InlineData("highest", 67, 60)]
    [InlineData("last", 60, 48)]
    public void PrioritySendsOneNoteOfAChordAndFallsBackToOneThatLasts(string priority, int first, int second)
    {
        var stage = new Stage($"--priority {priority}");
        Array.ForEach([67, 48, 60], key => stage.On(key, key));
        stage.Wait();
        Assert.Equal([first], stage.Keys);
        stage.Wait(40);
        stage.Off(first);
        stage.Wait(12);
        Assert.Equal([first, -first, second], stage.Keys);
    }

    [Fact]
    public void TheLastNotesOfAChordThatIsLetGoAreNotStruckButANewChordsNoteIsAtOnce()
    {
        var stage = new Stage("--priority lowest");
        Array.ForEach([48, 52, 55], key => stage.On(key, key));
        stage.Wait(40);
        stage.On(53, 53);
        foreach (int key in (int[])[55, 48, 52])
        {
            stage.Wait(3);
            stage.Off(key);
        }

        stage.Wait();
        Assert.Equal([48, -48, 53], stage.Keys);
    }

    [Fact]
    public void SustainHoldsNotesItselfAndStrikesARepeatedKeyAgain()
    {
        var stage = new Stage(preset: "solo");
        stage.Pedal(sustain: true);
        foreach (var (id, key) in ((int, int)[])[(1, 60), (2, 64), (3, 60)])
        {
            stage.On(id, key);
            stage.Move(id, key + 0.4f);
            stage.Off(id);
        }

        stage.On(4, 67);
        stage.Wait(100);
        Assert.Equal([60, 64, 67], stage.Synth.Pitches);
        stage.Pedal();
        Assert.Equal([(1, 67)], stage.Synth.Sounding);
        Assert.Equal([60, 64, -60, 60, 67, -60, -64], stage.Keys);
        Assert.DoesNotContain(stage.Synth.Messages, message => message is { Status: 0xB0, Data1: 64 or 66 });
    }

    [Fact]
    public void AFrozenChordOutlastsItsPlayingAndAnotherPatchWhileNewNotesComeAndGo()
    {
        var stage = new Stage();
        Array.ForEach([48, 55], key => stage.On(key, key));
        stage.Wait();
        stage.Pedal(freeze: true);
        stage.Move(55, 57, restsOn: 57);
        Array.ForEach([48, 55], key => stage.Off(key));
        stage.Change("--midi-channel 2 --priority last");
        stage.On(1, 72);
        stage.Wait(5);
        Assert.Equal([(1, 48), (1, 55), (2, 72)], stage.Synth.Sounding.Order());
        stage.Off(1);
        Assert.Equal([48, 55], stage.Synth.Pitches);
        stage.Pedal();
        Assert.Empty(stage.Synth.Sounding);
    }

    [Fact]
    public void APedalThatIsNeverLiftedHoldsABoundedNumberOfNotesAndPanicEndsThem()
    {
        var stage = new Stage();
        stage.Pedal(sustain: true);
        for (int id = 1; id < 1000; id++)
        {
            stage.On(id, 21 + id % 88);
            stage.Off(id);
        }

        Assert.Equal(33, stage.Synth.Sounding.Count);
        Assert.Contains((1, 21 + 999 % 88), stage.Synth.Sounding);
        stage.Synth.Take(stage.Encoder.Panic());
        Assert.Empty(stage.Synth.Sounding);
    }

    [Fact]
    public void WhateverHandsAndFeetDoNothingSticksAndPriorityKeepsToOneNote()
    {
        string[] changes =
        [
            "--priority off", "--priority last", "--priority lowest", "--legato on", "--legato off", "--voices 1", "--voices 0",
            "--split C4", "--bend-range 12", "--bend-range auto", "--program 5", "--expression pressure", "--expression off",
            "--midi-channel 16", "--midi-mode mpe", "--midi-mode streams", "--midi-mode single", "--expression breath", "--bends steps",
        ];
        Gen.Select(Gen.Int[0, 99], Gen.Int[0, 999], Gen.Int[57, 63], Gen.Bool).List[0, 300].Sample(
            script =>
            {
                var (stage, open, id) = (new Stage(), new List<long>(), 0L);
                foreach (var (dice, pick, key, flag) in script)
                {
                    long chosen = open.Count > 0 ? open[pick % open.Count] : 0;
                    Action act = dice switch
                    {
                        < 25 => () => { open.Add(++id); stage.On(id, key, flag, 1 + pick % 3); }
                        ,
                        < 50 when chosen > 0 => () => { open.Remove(chosen); stage.Off(chosen, flag); }
                        ,
                        < 65 when chosen > 0 => () => stage.Move(chosen, key + pick / 1000f, flag ? key : null),
                        < 80 => () => stage.Wait(1 + pick % 12),
                        < 90 => () => stage.Pedal(flag, pick % 3 == 0),
                        _ => () => stage.Change(changes[pick % changes.Length]),
                    };
                    act();
                }

                stage.Pedal();
                stage.Change("--priority highest");
                stage.On(++id, 100);
                stage.Wait();
                Assert.Equal(100, Assert.Single(stage.Synth.Sounding).Key);
                open.Append(id).ToList().ForEach(note => stage.Off(note, isSlurred: true));
                stage.Wait(75);
                Assert.Empty(stage.Synth.Sounding);
                Assert.All(Enumerable.Range(1, 16), channel => Assert.Equal(8192, stage.Synth.BendOf(channel)));
            },
            seed: "0N0XIzNsQ0O2",
            iter: 150,
            threads: 1);
    }
}
