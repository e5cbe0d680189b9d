using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;
using Warehouse.Database;
using Warehouse.Report;
using Warehouse.Report.Pages;
using Warehouse.Report.Queries;

namespace Warehouse.Server.Pages;

/// <summary>The live report: its page, its scripts, and the JSON that they ask for.</summary>
internal sealed class PageRoutes(ServerContext context)
{
    private const string JsonType = "application/json; charset=utf-8";
    private const string FromName = "from";
    private const string ToName = "to";

    private readonly KeptRead<List<Page>> outlines = new(context, (workspace, session) =>
        new LiveReport(workspace, session).Outlines()
    );
    private readonly KeptRead<string> dictionary = new(context, (workspace, session) =>
        new LiveReport(workspace, session).DictionaryJson()
    );
    private readonly KeptRead<string> geography = new(context, (workspace, session) =>
        new LiveReport(workspace, session).GeographyJson()
    );

    public static void Map(WebApplication app, ServerContext context)
    {
        var routes = new PageRoutes(context);
        app.MapGet("/", routes.Page);
        app.MapGet("/api/report/rows/{page}/{chart}", routes.Rows);
        app.MapGet("/api/report/dictionary", (CancellationToken left) => Json(routes.dictionary.Get(left)));
        app.MapGet("/api/report/geography", (CancellationToken left) => Json(routes.geography.Get(left)));
        foreach (var (path, script) in LiveReport.Scripts())
        {
            // With the tag, a browser that has the script is not sent it again.
            var bytes = Encoding.UTF8.GetBytes(script);
            var tag = new EntityTagHeaderValue($"\"{Convert.ToHexString(SHA256.HashData(bytes))}\"");
            app.MapGet($"/{path}", () => Results.Bytes(bytes, "text/javascript; charset=utf-8", entityTag: tag));
        }
    }

    private static async Task<IResult> Json(Task<string> json) => Results.Text(await json, JsonType);

    private static Selection SelectionOf(IQueryCollection query)
    {
        var values = query
            .Where(entry => entry.Key is not (FromName or ToName))
            .ToDictionary(entry => entry.Key, entry => entry.Value.ToString(), StringComparer.OrdinalIgnoreCase);
        return new(DayOf(query, FromName), DayOf(query, ToName), values);
    }

    private static DateOnly? DayOf(IQueryCollection query, string name)
    {
        var text = query[name].ToString();
        if (text.Length == 0)
        {
            return null;
        }

        return DateOnly.TryParseExact(
            text,
            "yyyy-MM-dd",
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var day
        )
            ? day
            : throw new UsageException($"{name} takes a date such as 2024-03-31, not '{text}'.");
    }

    private async Task<IResult> Page(CancellationToken left)
    {
        var pages = await outlines.Get(left);
        var html = await context.Read((workspace, session) => new LiveReport(workspace, session).Html(pages), left);
        return Results.Text(html, "text/html; charset=utf-8");
    }

    private async Task<IResult> Rows(string page, string chart, HttpRequest request, CancellationToken left)
    {
        var selection = SelectionOf(request.Query);
        var json = await context.Read(
            (workspace, session) => new LiveReport(workspace, session).RowsJson(page, chart, selection),
            left
        );
        return json is null
            ? Results.NotFound(new { error = $"The page {page} has no chart {chart}." })
            : Results.Text(json, JsonType);
    }
}
