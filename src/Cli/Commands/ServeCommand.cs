using System.CommandLine;
using Warehouse.Server;
using Warehouse.Server.Hosting;

namespace Warehouse.Cli.Commands;

/// <summary>`warehouse serve`: answers over HTTP until it is stopped.</summary>
internal sealed class ServeCommand : ToolCommand
{
    private readonly Option<int> port = new("--port")
    {
        HelpName = "N",
        Description = "The port to listen on. 0 takes any free one.",
        DefaultValueFactory = _ => ServerOptions.DefaultPort,
    };

    private readonly QueryLimitFlags limits;

    public ServeCommand()
        : base("serve", "Serves the report and the data over HTTP.", example: "warehouse serve --port 8080")
    {
        Syntax.Add(port);
        limits = new(Syntax);
    }

    public override bool Run(Invocation invocation)
    {
        using var warehouse = new ServedWarehouse(invocation.Opener, willWrite: false);
        using var server = new WebServer(
            warehouse,
            new() { Port = invocation.Parsed.GetValue(port), Limits = limits.Read(invocation.Parsed) }
        );
        invocation.Terminal.Feedback.Note($"Listening on {server.Url}");
        invocation.Cancellation.WaitHandle.WaitOne();
        return true;
    }
}
