using System.CommandLine;
using Warehouse.Cli.Printing;
using Warehouse.Database;
using Warehouse.Dialect.Scripts;
using Warehouse.Exporter;
using Warehouse.Storage;
using Warehouse.Transformer.Profiling;

namespace Warehouse.Cli.Commands;

/// <summary>`warehouse export`: writes tables, views or a query to files.</summary>
internal sealed class ExportCommand : ToolCommand
{
    private readonly Argument<string[]> objects = new("OBJECT")
    {
        Description = "A table or view, as schema.name. Several become the sheets of one workbook.",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly Option<string> query = new("--query")
    {
        HelpName = "T-SQL",
        Description = "Export the rows of this SELECT.",
    };
    private readonly Option<string> file = new("--file")
    {
        HelpName = "FILE",
        Description = "Export the rows of the SELECT in this file, or on standard input for -.",
    };
    private readonly Option<string> output = new("--out")
    {
        HelpName = "PATH",
        Description = "A file or a folder, here or in an object store.",
        Required = true,
    };
    private readonly Option<string> partitionBy = new("--partition-by")
    {
        HelpName = "COLUMN",
        Description = "Write a folder COLUMN=value for each value.",
    };
    private readonly Option<ExportFormat?> format = new("--format")
    {
        HelpName = "parquet|csv|xlsx",
        Description = "Default: by the extension, and parquet for a folder.",
    };
    private readonly Option<bool> raw = new("--raw")
    {
        Description = "In CSV, put no apostrophe before text that a spreadsheet would run as a formula.",
    };

    public ExportCommand()
        : base(
            "export",
            "Writes a table, view or query as Parquet, CSV or xlsx.",
            example: "warehouse export answers.loads --out loads.xlsx"
        )
    {
        Syntax.Add(objects);
        Syntax.Add(query);
        Syntax.Add(file);
        Syntax.Add(output);
        Syntax.Add(partitionBy);
        Syntax.Add(format);
        Syntax.Add(raw);
    }

    public override bool Run(Invocation invocation)
    {
        var parsed = invocation.Parsed;
        var options = new ExportOptions(parsed.GetRequiredValue(output))
        {
            Format = parsed.GetValue(format),
            PartitionBy = parsed.GetValue(partitionBy),
            IsRaw = parsed.GetValue(raw),
        };
        var names = parsed.GetValue(objects) ?? [];
        var script = ScriptOf(parsed, hasObjects: names.Length > 0);
        if (options.PartitionBy is not null && names.Length != 1)
        {
            throw new UsageException("--partition-by takes one table or view. To partition a query, make it a view.");
        }

        using var destination = new Destination(options, invocation.Cancellation);
        if (names.Length > 1 && destination.Format != ExportFormat.Xlsx)
        {
            throw new UsageException(
                $"A {destination.Extension} file holds one table, and {names.Length} are given. "
                    + "Give --out a name that ends in .xlsx for a sheet each, or export them one at a time."
            );
        }

        var select = script is null ? null : OnlySelectOf(script);
        return invocation.Opener.Open(isReadOnly: true, workspace =>
        {
            using var session = workspace.Engine.Connect();
            var exporter = new ViewExporter(workspace, destination, options);
            var found = names.Select(name => ObjectFinder.Find(session, StoreUrl.WithoutSecrets(name)).Name).ToList();
            var result = found switch
            {
                [] => script!.Run(session, select!, sql => exporter.Run(session, sql, script.Title)),
                [var only] => exporter.Run(session, only),
                _ => new WorkbookExporter(workspace, destination, options).Run(session, [.. found.Distinct()]),
            };
            invocation.Terminal.Result("export", result, [ExportText.Summary(result)]);
            return true;
        });
    }

    /// <summary>The query to export, or null where objects are named.</summary>
    private UserScript? ScriptOf(ParseResult parsed, bool hasObjects) =>
        (hasObjects, parsed.GetValue(query), parsed.GetValue(file)) switch
        {
            (true, null, null) => null,
            (false, { } text, null) => UserScript.FromText(text),
            (false, null, { } path) => UserScript.FromFile(path),
            _ => throw new UsageException("Say what to export in one way: tables or views by name, --query or --file."),
        };

    private static ScriptBatch OnlySelectOf(UserScript script)
    {
        if (!script.IsQuery)
        {
            throw new UsageException(
                "An export only reads, so its query may hold only SELECT, DECLARE and SET. "
                    + "`warehouse query` runs other statements."
            );
        }

        return script.Batches() is [{ Selects: 1 } only]
            ? only
            : throw new UsageException(
                "The query must hold one SELECT that returns rows, and no GO between statements."
            );
    }
}
