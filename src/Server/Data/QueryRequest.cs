using System.Globalization;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Warehouse.Database;
using Warehouse.Dialect;
using Warehouse.Pipeline;
using Warehouse.Server.Data.Limits;

namespace Warehouse.Server.Data;

/// <summary>What a POST to /api/query asks for.</summary>
/// <param name="Format">Null for the grid.</param>
/// <param name="Rows">The most rows to send.</param>
/// <param name="TakesCut">Whether the client expects that it may get only the first rows.</param>
internal sealed record QueryRequest(string Sql, ResultFormat? Format, int Rows, bool TakesCut)
{
    private const string Shape = """The body must be JSON such as {"sql": "SELECT * FROM answers.loads"}.""";

    public static async Task<QueryRequest> Read(HttpContext http, int mostRows)
    {
        var format = FormatOf(http.Request.Query["format"]);
        var limit = LimitOf(http.Request.Query["limit"], mostRows);
        return new(await ReadSql(http), format, limit ?? mostRows, TakesCut: format is null || limit is not null);
    }

    private static ResultFormat? FormatOf(string? name)
    {
        if (name.Is("grid"))
        {
            return null;
        }

        return ResultFormat.Named(name ?? "json")
            ?? throw new UsageException($"format takes json, csv, parquet or grid, not {name?.Quoted()}.");
    }

    /// <summary>A limit above the server's is no limit of the client's, who would not expect a cut below it.</summary>
    private static int? LimitOf(string? text, int mostRows)
    {
        if (text is null)
        {
            return null;
        }

        if (!long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var limit) || limit == 0)
        {
            throw new UsageException($"limit takes a whole number of 1 or more, not {text.Quoted()}.");
        }

        return limit <= mostRows ? (int)limit : null;
    }

    private static async Task<string> ReadSql(HttpContext http)
    {
        // Kestrel's own limit would close the connection on a client that is still sending, before it saw the answer.
        var bytes = new byte[QueryLimits.MostRequestBytes + 1];
        var length = await http.Request.Body.ReadAtLeastAsync(
            bytes,
            bytes.Length,
            throwOnEndOfStream: false,
            http.RequestAborted
        );
        if (length > QueryLimits.MostRequestBytes)
        {
            throw new BadHttpRequestException(
                $"The request is too large. It may be {Words.Count(QueryLimits.MostRequestBytes, "byte")}.",
                StatusCodes.Status413PayloadTooLarge
            );
        }

        try
        {
            using var json = new MemoryStream(bytes, 0, length);
            var body = JsonSerializer.Deserialize<Body>(json, JsonSerializerOptions.Web);
            return body?.Sql ?? throw new UsageException(Shape);
        }
        catch (JsonException)
        {
            throw new UsageException(Shape);
        }
    }

    private sealed record Body(string? Sql);
}
