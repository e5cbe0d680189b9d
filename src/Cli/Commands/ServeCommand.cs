using System.CommandLine;
using System.Net;
using Warehouse.Cli.Printing;
using Warehouse.Database;
using Warehouse.Fetcher.Gbfs;
using Warehouse.Server;
using Warehouse.Server.Scheduling;

namespace Warehouse.Cli.Commands;

/// <summary>`warehouse serve`: answers over HTTP, and runs the pipeline on a schedule, until it is stopped.</summary>
internal sealed class ServeCommand : ToolCommand
{
    private const string UsualInterval = "1h";

    private readonly Option<string> every = new("--every")
    {
        HelpName = "TIME",
        Description = $"How often to run, such as 15m. Default: {UsualInterval} with PATH or --fetch, else never.",
    };
    private readonly Option<int> port = new("--port")
    {
        HelpName = "N",
        Description = "The port to listen on. 0 takes any free one.",
        DefaultValueFactory = _ => ServerOptions.DefaultPort,
    };
    private readonly Option<string> host = new("--host")
    {
        HelpName = "ADDRESS",
        Description =
            $"The address to listen on. Default: 127.0.0.1. Any but loopback needs {ServerOptions.TokenVariable}.",
    };
    private readonly Option<string[]> allowHost = new("--allow-host")
    {
        HelpName = "NAME",
        Description = "A name by which clients reach the server, such as data.example.com. It may be repeated.",
    };
    private readonly RunFlags runFlags;
    private readonly QueryLimitFlags limits;

    public ServeCommand()
        : base(
            "serve",
            "Serves the report and the data over HTTP, and keeps them up to date on a schedule.",
            example: "warehouse serve downloads/ --every 1h"
        )
    {
        Syntax.Add(every);
        Syntax.Add(port);
        Syntax.Add(host);
        Syntax.Add(allowHost);
        limits = new QueryLimitFlags(Syntax);
        runFlags = new RunFlags(Syntax);
    }

    public override bool Run(Invocation invocation)
    {
        var terminal = invocation.Terminal;
        var options = OptionsOf(invocation.Parsed);
        var service = new Service(invocation.Opener, options, ScheduleOf(invocation));
        try
        {
            service.Run(url =>
            {
                var reach = options.IsLoopback ? "" : $" (address {options.Address}, with a token)";
                terminal.Result("serve", new { Url = url }, [$"Listening on {url}{reach}"]);
                if (terminal.IsJson)
                {
                    terminal.Feedback.Note($"Listening on {url}{reach}");
                }
            });
        }
        catch (Exception) when (invocation.Cancellation.IsCancellationRequested)
        {
            // Being stopped is how a server ends, even while it starts.
        }

        terminal.Feedback.Note("Stopped.");
        return true;
    }

    private static IPAddress AddressOf(string? text)
    {
        if (text is null or "localhost")
        {
            return IPAddress.Loopback;
        }

        return IPAddress.TryParse(text, out var address)
            ? address
            : throw new UsageException($"--host takes an IP address, such as 0.0.0.0 for all, not '{text}'.");
    }

    private ServerOptions OptionsOf(ParseResult parsed) =>
        new()
        {
            Address = AddressOf(parsed.GetValue(host)),
            Port = parsed.GetValue(port),
            Token = Environment.GetEnvironmentVariable(ServerOptions.TokenVariable) is { Length: > 0 } token
                ? token
                : null,
            AllowedHosts = parsed.GetValue(allowHost) ?? [],
            Limits = limits.Read(parsed),
        };

    /// <summary>Null where nothing asks for runs.</summary>
    private Schedule? ScheduleOf(Invocation invocation)
    {
        // This also finds a mistake in the options now, and not at each run.
        var request = runFlags.Read(invocation);
        var interval = invocation.Parsed.GetValue(every);
        if (interval is null && request is { Paths: [], Fetch: null })
        {
            return null;
        }

        var terminal = invocation.Terminal;
        return new Schedule(
            RecordingInterval.Parse(interval ?? UsualInterval),
            Plan,
            new StepPrinter(terminal, Syntax.Name),
            invocation.NewMonitor(),
            onError: error => terminal.Error(WarehouseTool.Explain(error))
        );

        PlannedRun Plan()
        {
            var fresh = invocation.WithFilesReadAgain();
            return new(fresh.Opener, runFlags.Read(fresh));
        }
    }
}
