using System.CommandLine;
using Warehouse.Database;
using Warehouse.Fetcher;

namespace Warehouse.Cli.Commands;

/// <summary>`warehouse fetch`: downloads one publisher's files.</summary>
internal sealed class FetchCommand : ToolCommand
{
    private readonly Argument<string> source = new("SOURCE")
    {
        Description = $"One of {FetchRequest.NamesOf<PublishedSource>()}.",
    };
    private readonly Option<string> series = new("--series")
    {
        HelpName = "NAME",
        Description = FetchRequest.SeriesHelp,
    };
    private readonly Option<string> from = new("--from")
    {
        HelpName = "MONTH",
        Description = "The first month, such as 2024-01.",
    };
    private readonly Option<string> to = new("--to")
    {
        HelpName = "MONTH",
        Description = "The last month. Default: the present one.",
    };
    private readonly Option<bool> forecast = new("--forecast")
    {
        Description = "For weather: save the forecast as it stands now. The same as --series forecast.",
    };
    private readonly FetchFlags fetchFlags;

    public FetchCommand()
        : base(
            "fetch",
            "Downloads what is new or reissued from a publisher. Needs no database.",
            example: $"warehouse fetch {FetchRequest.Example}"
        )
    {
        Syntax.Add(source);
        Syntax.Add(series);
        Syntax.Add(from);
        Syntax.Add(to);
        Syntax.Add(forecast);
        fetchFlags = new FetchFlags(Syntax);
    }

    public override bool Run(Invocation invocation)
    {
        var parsed = invocation.Parsed;
        var request = FetchRequest.Parse(
            parsed.GetRequiredValue(source),
            SeriesOf(parsed),
            parsed.GetValue(from),
            parsed.GetValue(to)
        );
        var settings = fetchFlags.Read(invocation) with { Fetch = [request] };

        // No database is opened, so the target's secrets need not be set.
        var withoutTarget = invocation with { Target = WarehouseChoice.DefaultDb };
        return withoutTarget.Runner.Fetch(settings);
    }

    private string? SeriesOf(ParseResult parsed)
    {
        var named = parsed.GetValue(series);
        if (!parsed.GetValue(forecast))
        {
            return named;
        }

        var weather = FetchRequest.NameOf(PublishedSource.Weather);
        if (!weather.Equals(parsed.GetValue(source), StringComparison.OrdinalIgnoreCase))
        {
            throw new UsageException("--forecast is only for weather. Run: warehouse fetch weather --forecast");
        }

        var forecastSeries = FetchRequest.NameOf(PublishedSeries.Forecast);
        if (named is not null && !forecastSeries.Equals(named, StringComparison.OrdinalIgnoreCase))
        {
            throw new UsageException("--forecast and --series ask for different things. Give one of them.");
        }

        return forecastSeries;
    }
}
