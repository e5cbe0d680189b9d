using System.Collections.Concurrent;
using PuppeteerSharp;

namespace Warehouse.EndToEnd.Reports;

/// <summary>A report, open in the system's Chromium.</summary>
internal sealed class Chromium(IBrowser browser, IPage page) : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> faults = [];

    public IPage Page => page;

    /// <summary>Console errors, dialogs, and requests for anything but the report.</summary>
    public IEnumerable<string> Faults => faults;

    public static string Find()
    {
        var found = Environment.GetEnvironmentVariable("WAREHOUSE_TEST_CHROMIUM")
            ?? Environment
                .GetEnvironmentVariable("PATH")
                .Split(Path.PathSeparator)
                .SelectMany(folder => new[] { "chromium", "google-chrome" }.Select(name => Path.Combine(folder, name)))
                .FirstOrDefault(File.Exists);
        Assert.SkipWhen(found is null, "Needs a browser: install chromium, or set WAREHOUSE_TEST_CHROMIUM.");
        return found;
    }

    /// <param name="address">The path of a report's file, or the URL of a server on this machine.</param>
    public static async Task<Chromium> Open(string address)
    {
        // As root, Chromium starts only without its sandbox.
        string[] flags =
        [
            "--disable-gpu",
            "--disable-quic",
            "--disable-background-networking",
            "--disable-component-update",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
        ];
        var browser = await Puppeteer.LaunchAsync(
            new()
            {
                ExecutablePath = Find(),
                Args = flags,
                DefaultViewport = new() { Width = 1280, Height = 900 },
            }
        );
        var chromium = new Chromium(browser, await browser.NewPageAsync());
        try
        {
            await chromium.Load(new Uri(address).AbsoluteUri);
            return chromium;
        }
        catch
        {
            await chromium.DisposeAsync();
            throw;
        }
    }

    public Task<T> Evaluate<T>(string function, params object[] arguments) =>
        page.EvaluateFunctionAsync<T>(function, arguments);

    /// <summary>Goes to a place in the report, as a link to it does.</summary>
    public Task Go(string hash) => Settle("hash => { location.hash = hash; }", hash);

    /// <summary>Chooses a value in the first list or field of that name on the page that is open.</summary>
    public Task Choose(string name, string value) =>
        Settle(
            """
            (name, value) => {
                const control = document.querySelector(`.page:not([hidden]) [name="${name}"]`);
                control.value = value;
                control.dispatchEvent(new Event('change'));
            }
            """,
            name,
            value
        );

    /// <summary>Runs a script, and waits until the page has followed it.</summary>
    public async Task Settle(string function, params object[] arguments)
    {
        await page.EvaluateFunctionAsync(function, arguments);
        await page.EvaluateExpressionAsync("new Promise(done => requestAnimationFrame(() => setTimeout(done)))");
        await page.WaitForSelectorAsync("body[data-drawn=true]");
    }

    /// <summary>Scrolls to a card, waits until it is drawn, and gives the result of a function of its element.</summary>
    /// <param name="id">The page's name, a slash, and the words of the card's title.</param>
    public async Task<T> Card<T>(string id, string function)
    {
        await page.EvaluateFunctionAsync("id => document.getElementById(id).scrollIntoView()", id);
        await page.WaitForFunctionAsync("id => document.getElementById(id).ariaBusy === 'false'", id);
        return await Evaluate<T>($"id => ({function})(document.getElementById(id))", id);
    }

    /// <summary>The name and the text of the file that a card downloads.</summary>
    public async Task<string[]> Download(string id)
    {
        await Card<bool>(id, "() => true");
        return await DownloadFrom($"[id='{id}'] .download");
    }

    public Task<string[]> DownloadFrom(string buttonSelector) =>
        Evaluate<string[]>(
            """
            selector => new Promise(resolve => {
                let file;
                URL.createObjectURL = blob => ((file = blob), '#');
                HTMLAnchorElement.prototype.click = async function () { resolve([this.download, await file.text()]); };
                document.querySelector(selector).click();
            })
            """,
            buttonSelector
        );

    /// <summary>The headline figures of the page that is open, each as its title, a bar and its value.</summary>
    public Task<string[]> Figures() =>
        Evaluate<string[]>(
            """
            () => [...document.querySelectorAll('.page:not([hidden]) .figures > div:not([hidden])')]
                .map(figure => `${figure.children[0].textContent}|${figure.children[1].textContent}`)
            """
        );

    public ValueTask DisposeAsync() => browser.DisposeAsync();

    private async Task Load(string url)
    {
        page.DefaultTimeout = page.DefaultNavigationTimeout = 120_000;
        page.Console += (_, entry) => Note(entry.Message.Type == ConsoleType.Error, entry.Message.Text);
        page.PageError += (_, error) => Note(true, error.Message);
        page.Dialog += (_, shown) => Note(true, shown.Dialog.Message);
        page.Request += (_, sent) =>
            Note(
                !sent.Request.Url.StartsWith(url, StringComparison.Ordinal)
                    && !sent.Request.Url.StartsWith("data:", StringComparison.Ordinal),
                sent.Request.Url
            );
        await page.GoToAsync(url);
        await page.WaitForSelectorAsync("body[data-drawn=true]");
    }

    private void Note(bool isFault, string text)
    {
        if (isFault)
        {
            faults.Enqueue(text);
        }
    }
}
