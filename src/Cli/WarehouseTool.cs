using System.CommandLine;
using System.CommandLine.Help;
using System.Data.Common;
using Warehouse.Cli.Commands;
using Warehouse.Cli.Printing;
using Warehouse.Database;
using Warehouse.Database.Files;
using Warehouse.Dialect;
using Warehouse.Storage;

namespace Warehouse.Cli;

/// <summary>
/// The command line: parses it, runs the command, and turns whatever goes wrong into a sentence and an exit code.
/// </summary>
internal static class WarehouseTool
{
    public static int Run(string[] args, Streams streams, CancellationToken cancellation)
    {
        try
        {
            var exitCode = ParseAndRun(args, streams, cancellation);
            streams.Output.Flush();
            return exitCode;
        }
        catch (WarehouseException error)
        {
            // The last of the output could not be written.
            streams.Error.WriteLine($"error: {Terminal.Printable(error.Message)}");
            return ExitCode.Failed;
        }
    }

    private static int ParseAndRun(string[] args, Streams streams, CancellationToken cancellation)
    {
        var common = new CommonOptions();
        var commands = All().ToDictionary(command => command.Syntax);
        var root = Root(common, commands);

        // Without this, a query that starts with a variable would be read as the name of a file of arguments.
        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
        if (UsageErrors.Find(parsed) is { } mistake)
        {
            streams.Error.WriteLine(StoreUrl.WithoutSecrets(mistake));
            return ExitCode.WrongUsage;
        }

        // The parser answers --help and --version itself.
        if (parsed.Action is not null)
        {
            return parsed.Invoke(new() { Output = streams.Output, Error = streams.Error });
        }

        var terminal = new Terminal(streams, parsed.GetValue(common.Json), parsed.GetValue(common.Quiet));
        try
        {
            var command = commands[parsed.CommandResult.Command];
            var isDone = command.Run(new Invocation(parsed, common, terminal, cancellation));
            return terminal.Finish(isDone ? ExitCode.Done : ExitCode.Failed);
        }
        catch (Exception error)
        {
            terminal.Error(
                cancellation.IsCancellationRequested
                    ? "Cancelled. What was unfinished has been rolled back; run the command again to carry on."
                    : Explain(error)
            );
            return terminal.Finish(error is UsageException ? ExitCode.WrongUsage : ExitCode.Failed);
        }
    }

    private static RootCommand Root(CommonOptions common, Dictionary<Command, ToolCommand> commands)
    {
        var root = new RootCommand(
            "An ELT warehouse for New York's open mobility data, on SQL Server or an embedded DuckDB file."
        );
        foreach (var option in common.All)
        {
            root.Add(option);
        }

        foreach (var command in commands.Keys)
        {
            root.Add(command);
            if (command.Options.All(option => option.Name != common.Target.Name))
            {
                command.Add(common.Target);
            }
        }

        root.Options.OfType<HelpOption>().Single().Action = new ExampleHelp(command =>
            commands.GetValueOrDefault(command)?.Example ?? "warehouse demo"
        );
        return root;
    }

    public static IEnumerable<ToolCommand> All() =>
        [
            new DemoCommand(),
            new RunCommand(),
            new ServeCommand(),
            new PlanCommand(),
            new MigrateCommand(),
            new FetchCommand(),
            new LoadCommand(),
            new UnloadCommand(),
            new TransformCommand(),
            new CheckCommand(),
            new TestCommand(),
            new TrainCommand(),
            new ScoreCommand(),
            new ModelsCommand(),
            new ExplainCommand(),
            new ReportCommand(),
            new QueryCommand(),
            new ProfileCommand(),
            new LineageCommand(),
            new DiffCommand(),
            new ExportCommand(),
            new StatusCommand(),
            new NewCommand(),
            new SampleCommand(),
            new VerifyCommand(),
        ];

    public static string Explain(Exception error) =>
        error switch
        {
            AggregateException { InnerException: { } first } => Explain(first),
            WarehouseException or DialectException => error.Message,
            _ when WriteFault.Describe(error) is { } lackOfRoom => lackOfRoom,
            IOException or UnauthorizedAccessException => error.Message,
            DbException database => EngineException.Describe(database),
            OutOfMemoryException =>
                "There is not enough memory. Give a lower --memory, so that the work is done in smaller parts.",
            _ when Environment.GetEnvironmentVariable("WAREHOUSE_TRACE") == "1" => error.ToString(),
            _ => $"The tool hit a fault of its own ({error.GetType().Name}: {error.Message}). Set "
                + "WAREHOUSE_TRACE=1 to see where.",
        };
}
