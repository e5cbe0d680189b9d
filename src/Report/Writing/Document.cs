using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Warehouse.Report.Dictionary;
using Warehouse.Report.Maps;
using Warehouse.Report.Pages;

namespace Warehouse.Report.Writing;

/// <summary>
/// The report's HTML: a frame with the warnings and the credits, in which the scripts draw the pages.
/// </summary>
internal sealed record Document(IReadOnlyList<Warning> Warnings, Status? Status, IReadOnlyList<Page> Pages)
{
    private const string NoScriptWarning = "The charts and tables need JavaScript. Open this page in a browser.";

    /// <summary>How a report on that state of the warehouse begins.</summary>
    public static string Opening(string version) => $"<!doctype html>\n<html lang=\"en\" data-version=\"{version}\">";

    /// <summary>One file with all its scripts and data inside it, which lets no request out.</summary>
    /// <param name="version">Names the state of the warehouse that it shows.</param>
    public string AsFile(string version, IReadOnlyList<Entry> dictionary, Geography geography)
    {
        string[] scripts = [Assets.Plotly(), Assets.Script("file.js")];
        var hashes = scripts.Select(script => Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script))));
        var policy = $"script-src {string.Join(' ', hashes.Select(hash => $"'sha256-{hash}'"))}";
        Html[] ending =
        [
            .. EmbeddedData.RowsOf(Pages),
            EmbeddedData.Element("dictionary", PageJson.Dictionary(dictionary)),
            EmbeddedData.Element("geography", PageJson.Of(geography)),
            .. scripts.Select(script => Html.Of($"<script>{new Html(script)}</script>")),
        ];
        var now = DateTime.UtcNow.ToString("d MMMM yyyy 'at' HH:mm", CultureInfo.InvariantCulture);
        return Write(version, policy, $"Written on {now} UTC.", ending);
    }

    /// <summary>The page of `serve`, which asks its own server for the scripts and the data, and no other.</summary>
    public string AsLivePage(IEnumerable<string> scriptPaths)
    {
        var scripts = scriptPaths.Select(path => Html.Of($"""<script src="{path}"></script>"""));
        return Write("", "script-src 'self'; connect-src 'self'", "Live from the warehouse.", [.. scripts]);
    }

    private string Write(string version, string policy, string byline, Html[] ending) =>
        Html.Of(
            $"""
            {new Html(Opening(version))}
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{SecurityPolicy(policy)}">
            <link rel="icon" href="data:,">
            <title>Warehouse report</title>
            <style>{new Html(Assets.Style)}</style>
            </head>
            <body>
            {Warnings.Select(warning => Html.Paragraph("banner", warning.Text))}
            <header class="masthead">
            <div><h1>Warehouse report</h1><p>{byline} Times in the data are New York's.</p></div>
            </header>
            <main><noscript>{Html.Paragraph("banner", NoScriptWarning)}</noscript></main>
            {Footer()}
            {EmbeddedData.Element("outline", PageJson.Outline(Pages, Status))}
            {ending}
            </body>
            </html>

            """
        ).Markup;

    private static Html SecurityPolicy(string allowed) =>
        new($"default-src 'none'; {allowed}; style-src 'unsafe-inline'; img-src data:; base-uri 'none'");

    private Html Footer()
    {
        var dataCredits = Pages
            .SelectMany(page => page.Charts.Select(chart => chart.Definition.Credit).Prepend(page.Definition.Credit))
            .OfType<string>()
            .Distinct()
            .Select(credit => Html.Paragraph("credit", credit));
        var libraryCredit = Html.Paragraph("credit", "Charts are drawn by plotly.js, under the MIT licence.");
        return Html.Of($"<footer><h2>Credits</h2>{dataCredits}{libraryCredit}</footer>");
    }
}
