using System.CommandLine;
using Warehouse.Cli.Printing;
using Warehouse.Database;
using Warehouse.Transformer.Checks;

namespace Warehouse.Cli.Commands;

/// <summary>`warehouse check`: runs the data checks again, or prints the rows that one of them finds.</summary>
internal sealed class CheckCommand : ToolCommand
{
    private readonly Argument<string[]> names = new("NAME")
    {
        Description = "Checks, or folders of checks. Default: all.",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly Option<bool> rows = new("--rows")
    {
        Description = "Print every row that the named check finds, and record nothing.",
    };
    private readonly Option<QueryFormat?> format = new("--format")
    {
        HelpName = "table|csv|json",
        Description = "How --rows prints. Default: table.",
    };

    public CheckCommand()
        : base(
            "check",
            "Runs the data checks. Exits 1 if a blocking one finds rows.",
            example: "warehouse check no_month_is_missing --rows"
        )
    {
        Syntax.Add(names);
        Syntax.Add(rows);
        Syntax.Add(format);
    }

    public override bool Run(Invocation invocation)
    {
        var given = invocation.Parsed.GetValue(names) ?? [];
        if (invocation.Parsed.GetValue(rows))
        {
            return PrintRows(invocation, given);
        }

        if (invocation.Parsed.GetValue(format) is not null)
        {
            throw new UsageException("--format is for --rows. Give that too, or leave it out.");
        }

        return invocation.Runner.Check(given);
    }

    private bool PrintRows(Invocation invocation, string[] given)
    {
        var opener = invocation.Opener;
        if (given.Length == 0 || CheckSelection.Of(opener.Definitions, given) is not [var check])
        {
            throw new UsageException("--rows takes the name of one check, such as warehouse/no_month_is_missing.");
        }

        var terminal = invocation.Terminal;
        var chosen = invocation.Parsed.GetValue(format) ?? (terminal.IsJson ? QueryFormat.Json : QueryFormat.Table);
        return opener.Open(isReadOnly: true, workspace =>
        {
            using var session = workspace.Engine.Connect();
            var queries = CheckQuery.QueriesOf(check, workspace.Definitions).ToList();
            var failing = queries.FindAll(query => CheckQuery.FindsRows(session, query));

            // A check that passes still prints its header.
            foreach (var query in failing.Count > 0 ? failing : queries.Take(1))
            {
                using var reader = session.Read(query);
                QueryText.Write(reader, chosen, terminal.TakeOutput(), terminal.Feedback);
            }

            return failing.Count == 0 || !check.IsBlocking;
        });
    }
}
