using System.Text;
using RealtimePitch.Dsp.Presets;

namespace RealtimePitch.Files.Tests;

public sealed class SavedSettingsTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void SimultaneousSavesAreAllKept()
    {
        string[] names = [.. Enumerable.Range(10, 16).Select(number => $"song {number}")];
        using var start = new Barrier(names.Length);
        var savers = Array.ConvertAll(names, name => new Thread(() =>
        {
            start.SignalAndWait();
            new SavedSettings(scratch["new/settings.json"]).Save(name, Settings.FromPreset("guitar"));
        }));
        Array.ForEach(savers, saver => saver.Start());
        Array.ForEach(savers, saver => saver.Join());

        Assert.Equal(names, new SavedSettings(scratch["new/settings.json"]).Names());
    }

    [Theory]
    [InlineData("""{"settings": {"\ud800": {}}}""")]
    [InlineData("""{"settings": {"a": {"preset": "\ud800"}}}""")]
    [InlineData("""{"settings": {"a": {"\udc00": 1}}}""")]
    public void ABrokenEscapeIsRefusedAndTheFileIsKept(string text)
    {
        var saved = new SavedSettings(scratch.Write("settings.json", text));
        Assert.Contains("half a character", Assert.Throws<UsageException>(() => saved.Config("a")).Message);
        Assert.Throws<UsageException>(() => saved.Save("b", Settings.FromPreset("guitar")));
        Assert.Equal(text, File.ReadAllText(scratch["settings.json"]));
    }

    [Fact]
    public void WhatMightNeverEndIsRefused()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has neither");
        Tool.Run("mkfifo", scratch["pipe"]);
        File.CreateSymbolicLink(scratch["link"], "/dev/zero");
        Assert.All(
            ["/dev/zero", scratch["pipe"], scratch["link"]],
            path => Assert.Contains("a device or a pipe", Assert.Throws<UsageException>(new SavedSettings(path).Names).Message));
    }

    [Fact]
    public void UnmarkedUtf16IsRead() => Assert.Equal(
        ["Zoë"], new SavedSettings(scratch.Write("s.json", Encoding.Unicode.GetBytes("""{"settings": {"Zoë": {}}}"""))).Names());
}
