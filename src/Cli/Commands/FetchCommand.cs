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
    private readonly Option<bool> forecast = new("--forecast") { Description = SourceFlags.ForecastHelp };
    private readonly Option<string> url = new("--url") { HelpName = "URL", Description = SourceFlags.UrlHelp };
    private readonly Option<string> every = new("--every") { HelpName = "TIME", Description = SourceFlags.EveryHelp };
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
        if ((parsed.GetValue(url) ?? parsed.GetValue(every)) is not null)
        {
            SourceFlags.RequireLiveFeed(request);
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

    private string? SeriesOf(ParseResult parsed) =>
        parsed.GetValue(forecast)
            ? SourceFlags.ForecastSeriesOf(parsed.GetRequiredValue(source), parsed.GetValue(series))
            : parsed.GetValue(series);
}
