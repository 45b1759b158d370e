using PuppeteerSharp;

namespace RealtimePitch.Monitor.Tests;

/// <summary>
/// One headless Chromium for a class of tests: the one in CHROMIUM, or on the PATH. Without one they are skipped.
/// </summary>
public sealed class Chromium : IAsyncDisposable
{
    private const int PatienceMs = 90_000;

    private IBrowser? browser;

    public async Task<IPage> Open(Uri address)
    {
        browser ??= await Launch();
        var page = await browser.NewPageAsync();
        page.DefaultTimeout = PatienceMs;
        await page.GoToAsync(address.AbsoluteUri, PatienceMs);
        return page;
    }

    public ValueTask DisposeAsync() => browser?.DisposeAsync() ?? ValueTask.CompletedTask;

    private static Task<IBrowser> Launch()
    {
        string? program = Environment.GetEnvironmentVariable("CHROMIUM") ?? Environment.GetEnvironmentVariable("PATH")!
            .Split(Path.PathSeparator).Select(folder => Path.Combine(folder, "chromium")).FirstOrDefault(File.Exists);
        Assert.SkipWhen(program is null, "chromium is not installed");

        // No name resolves but one of our own, which stands for a foreign site. As root, Chromium starts only without its
        // sandbox.
        string[] arguments =
        [
            "--disable-gpu", "--disable-quic", "--disable-component-update", "--no-proxy-server",
            "--host-resolver-rules=\"MAP foreign.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\"",
            .. Environment.IsPrivilegedProcess ? (string[])["--no-sandbox"] : [],
        ];
        var screen = new ViewPortOptions { Width = 1024, Height = 600 };
        return Puppeteer.LaunchAsync(new() { ExecutablePath = program, Args = arguments, Timeout = PatienceMs, DefaultViewport = screen });
    }
}

internal static class PageExtensions
{
    /// <summary>Waits until a JavaScript expression is truthy.</summary>
    public static Task Until(this IPage page, string expression) =>
        page.WaitForExpressionAsync(expression, new() { PollingInterval = 50 });

    public static Task UntilText(this IPage page, string selector, string pattern) =>
        page.Until($"/{pattern}/.test(document.querySelector(`{selector}`)?.textContent ?? '')");

    public static Task UntilValue(this IPage page, string selector, string value) =>
        page.Until($"document.querySelector(`{selector}`).value === '{value}'");

    public static Task UntilFocused(this IPage page, string selector) => page.Until($"document.activeElement.matches(`{selector}`)");

    public static Task UntilConnected(this IPage page) => page.Until("!document.body.classList.contains('offline')");

    /// <summary>Types over what a field holds, and presses Enter.</summary>
    public static async Task Enter(this IPage page, string selector, string text)
    {
        await page.EvaluateExpressionAsync($"(field => (field.focus(), field.select()))(document.querySelector(`{selector}`))");
        await page.Keyboard.TypeAsync(text);
        await page.Keyboard.PressAsync("Enter");
    }

    /// <summary>What is cut off, covered, too small or without a label on the page as it is, or on each of its screens in turn.</summary>
    public static Task<string[]> LayoutFaults(this IPage page, bool onEveryScreen = false)
    {
        using var script = new StreamReader(typeof(Chromium).Assembly.GetManifestResourceStream("layout-faults.js")!);
        string call = onEveryScreen ? "faultsOnEveryScreen()" : "layoutFaults()";
        return page.EvaluateExpressionAsync<string[]>(script.ReadToEnd() + call);
    }

    public static async Task OpenTab(this IPage page, string tab)
    {
        await page.UntilConnected();
        if (await page.EvaluateExpressionAsync<bool>("document.querySelector('#panel').hidden"))
        {
            await page.ClickAsync("#open-panel");
        }

        await page.ClickAsync($"#tabs [value={tab}]");
    }

    public static Task<string> Text(this IPage page, string selector) =>
        page.EvaluateExpressionAsync<string>($"document.querySelector(`{selector}`).textContent");
}
