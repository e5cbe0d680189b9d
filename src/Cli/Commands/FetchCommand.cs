using System.CommandLine;
using Warehouse.Cli.Printing;
using Warehouse.Database;
using Warehouse.Fetcher;
using Warehouse.Fetcher.Gbfs;

namespace Warehouse.Cli.Commands;

/// <summary>`warehouse fetch`: downloads one publisher's files, or keeps recording the live feed of docks.</summary>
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
    private readonly Option<string> url = new("--url")
    {
        HelpName = "URL",
        Description =
            "For docks: the feed's gbfs.json. Default: WAREHOUSE_GBFS_URL, else the settings', else Citi Bike's.",
    };
    private readonly Option<string> every = new("--every")
    {
        HelpName = "TIME",
        Description = "For docks: keep taking snapshots at this interval, such as 30s, 5m or 1h, until stopped.",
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
        Syntax.Add(url);
        Syntax.Add(every);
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
        if (request.Source != PublishedSource.Docks && (parsed.GetValue(url) ?? parsed.GetValue(every)) is not null)
        {
            throw new UsageException("--url and --every are only for docks. Run: warehouse fetch docks --every 5m");
        }

        var settings = WithGivenUrl(fetchFlags.Read(invocation), parsed) with { Fetch = [request] };
        if (parsed.GetValue(every) is { } interval)
        {
            Record(invocation, settings, RecordingInterval.Parse(interval));
            return true;
        }

        // No database is opened, so the target's secrets need not be set.
        var withoutTarget = invocation with { Target = WarehouseChoice.DefaultDb };
        return withoutTarget.Runner.Fetch(settings);
    }

    private static void Record(Invocation invocation, FetchSettings settings, TimeSpan interval)
    {
        const string Step = "recording";
        var terminal = invocation.Terminal;
        var recorder = new FeedRecorder(
            new(settings, terminal.Feedback, invocation.Cancellation),
            interval,
            onSaved: file => terminal.Result(Step, file, [FetchText.Saved(file)])
        );
        try
        {
            recorder.Run();
        }
        finally
        {
            // The totals take the last file's place in the JSON document, also when a full disk ends the recording.
            terminal.Result(Step, recorder.Totals, [FetchText.Summary(recorder.Totals)]);
        }
    }

    private FetchSettings WithGivenUrl(FetchSettings settings, ParseResult parsed)
    {
        if (parsed.GetValue(url) is not { } given)
        {
            return settings;
        }

        if (!PublisherUrls.IsUsable(PublisherUrls.GbfsKey, given))
        {
            throw new UsageException($"--url: {PublisherUrls.Expected(PublisherUrls.GbfsKey)}.");
        }

        return settings with
        {
            Urls = settings.Urls with { Gbfs = given },
        };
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
