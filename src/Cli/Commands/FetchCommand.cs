using System.CommandLine;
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
        fetchFlags = new FetchFlags(Syntax);
    }

    public override bool Run(Invocation invocation)
    {
        var parsed = invocation.Parsed;
        var request = FetchRequest.Parse(
            parsed.GetRequiredValue(source),
            parsed.GetValue(series),
            parsed.GetValue(from),
            parsed.GetValue(to)
        );
        var settings = fetchFlags.Read(invocation) with { Fetch = [request] };

        // No database is opened, so the target's secrets need not be set.
        var withoutTarget = invocation with { Target = WarehouseChoice.DefaultDb };
        return withoutTarget.Runner.Fetch(settings);
    }
}
