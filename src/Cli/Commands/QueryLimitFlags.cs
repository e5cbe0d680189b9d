using System.CommandLine;
using Warehouse.Database;
using Warehouse.Server.Data.Limits;

namespace Warehouse.Cli.Commands;

/// <summary>The options of `serve` that limit a request for data.</summary>
internal sealed class QueryLimitFlags
{
    private const int MostSeconds = 24 * 60 * 60;

    private static readonly QueryLimits Defaults = new();

    private readonly Option<int> querySeconds = new("--query-seconds")
    {
        HelpName = "N",
        Description = "Stop a query after this long.",
        DefaultValueFactory = _ => (int)Defaults.QueryTime.TotalSeconds,
    };
    private readonly Option<int> queryRows = new("--query-rows")
    {
        HelpName = "N",
        Description = "The most rows in a query's result.",
        DefaultValueFactory = _ => Defaults.Rows,
    };
    private readonly Option<string> queryMemory = new("--query-memory")
    {
        HelpName = "SIZE",
        Description = "Stop a query when memory has grown by this much, such as 1GB. Default: a fifth of --memory.",
    };
    private readonly Option<int> downloadSeconds = new("--download-seconds")
    {
        HelpName = "N",
        Description = "Stop the download of a table or view after this long.",
        DefaultValueFactory = _ => (int)Defaults.DownloadTime.TotalSeconds,
    };

    public QueryLimitFlags(Command command)
    {
        command.Add(querySeconds);
        command.Add(queryRows);
        command.Add(queryMemory);
        command.Add(downloadSeconds);
    }

    public QueryLimits Read(ParseResult parsed) =>
        new()
        {
            QueryTime = TimeSpan.FromSeconds(Within(parsed, querySeconds, MostSeconds)),
            DownloadTime = TimeSpan.FromSeconds(Within(parsed, downloadSeconds, MostSeconds)),
            Rows = Within(parsed, queryRows, int.MaxValue),
            MemoryBytes = parsed.GetValue(queryMemory) is { } size
                ? CommonOptions.ParseMemory(queryMemory.Name, size)
                : null,
        };

    private static int Within(ParseResult parsed, Option<int> option, int most)
    {
        var value = parsed.GetValue(option);
        return value >= 1 && value <= most
            ? value
            : throw new UsageException($"{option.Name} takes a number from 1 to {most}, not {value}.");
    }
}
