using System.CommandLine;
using Warehouse.Cli.Printing;
using Warehouse.Database;
using Warehouse.Dialect;
using Warehouse.Pipeline;

namespace Warehouse.Cli.Commands;

/// <summary>`warehouse query`: runs the user's T-SQL and prints each result set.</summary>
internal sealed class QueryCommand : ToolCommand
{
    private readonly Argument<string> text = new("T-SQL")
    {
        Description = "A query. A statement that changes data is run as the writer.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string> file = new("--file")
    {
        HelpName = "FILE",
        Description = "Read the T-SQL from this file, or from standard input for -.",
    };
    private readonly Option<QueryFormat?> format = new("--format")
    {
        HelpName = "table|csv|json",
        Description = "Default: table.",
    };

    public QueryCommand()
        : base(
            "query",
            "Runs T-SQL on either engine and prints its rows.",
            example: "warehouse query \"SELECT * FROM answers.loads\" --format csv"
        )
    {
        Syntax.Add(text);
        Syntax.Add(file);
        Syntax.Add(format);
    }

    public override bool Run(Invocation invocation)
    {
        var script = ScriptOf(invocation.Parsed);
        var terminal = invocation.Terminal;
        var chosen = invocation.Parsed.GetValue(format) ?? (terminal.IsJson ? QueryFormat.Json : QueryFormat.Table);
        var isQuery = script.IsQuery;
        return invocation.Opener.Open(isReadOnly: isQuery, workspace =>
        {
            using var session = workspace.Engine.Connect();
            long? rowsChanged = null;
            foreach (var batch in script.Batches())
            {
                if (script.Run(session, batch, sql => Print(session, sql, chosen, terminal)) is { } rows)
                {
                    rowsChanged = (rowsChanged ?? 0) + rows;
                }
            }

            if (!isQuery && rowsChanged is { } total)
            {
                PrintRowsChanged(total, chosen, terminal);
            }

            return true;
        });
    }

    private UserScript ScriptOf(ParseResult parsed) =>
        (parsed.GetValue(text), parsed.GetValue(file)) switch
        {
            ({ } sql, null) => UserScript.FromText(sql),
            (null, { } path) => UserScript.FromFile(path),
            (null, null) => throw new UsageException("Give T-SQL in quotes, or --file. See `warehouse query --help`."),
            _ => throw new UsageException("Give T-SQL or --file, not both."),
        };

    /// <summary>Prints each result. Returns the rows changed, or null if no statement changes rows.</summary>
    private static int? Print(ISession session, SqlScript sql, QueryFormat format, Terminal terminal)
    {
        using var reader = session.Read(sql);
        do
        {
            if (reader.FieldCount > 0)
            {
                QueryText.Write(reader, format, terminal.TakeOutput(), terminal.Feedback);
            }
        } while (reader.NextResult());

        return reader.RecordsAffected < 0 ? null : reader.RecordsAffected;
    }

    /// <summary>Beside CSV or JSON the count goes to standard error, so that the output can still be parsed.</summary>
    private static void PrintRowsChanged(long rows, QueryFormat format, Terminal terminal)
    {
        var line = $"{Words.Count(rows, "row")} affected.";
        var isOnOutput = format == QueryFormat.Table && !terminal.IsJson;
        terminal.Result("query", new { RowsAffected = rows }, isOnOutput ? [line] : []);
        if (!isOnOutput)
        {
            terminal.Feedback.Note(line);
        }
    }
}
