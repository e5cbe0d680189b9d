using System.Data.Common;
using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Dialect;
using Warehouse.Dialect.Scripts;

namespace Warehouse.Transformer.Checks;

/// <summary>Runs the query of one check, and counts the rows that it finds.</summary>
internal static class CheckQuery
{
    private const int LongestText = 1000;

    /// <summary>Throws if the check has a mistake or the engine fails it.</summary>
    public static CheckResult Evaluate(ISession session, Check check, Definitions definitions) =>
        Evaluate(session, check, check.Queries(definitions));

    /// <summary>Gives a check that cannot run a result that says why, so that the other checks still run.</summary>
    public static CheckResult EvaluateOrExplain(ISession session, Check check, IEnumerable<SqlScript> queries)
    {
        try
        {
            return Evaluate(session, check, queries);
        }
        catch (Exception error) when (IsFaultOfTheCheck(error))
        {
            var cause = error is DbException failure ? EngineException.Describe(failure) : error.Message;
            return new(check.Name, check.Meaning, check.IsBlocking, FailingRows: 0, Example: null)
            {
                Title = check.Title,
                Error = Shortened(cause),
            };
        }
    }

    public static IEnumerable<SqlScript> QueriesOf(Check check, Definitions definitions)
    {
        RefuseChanges(check);
        return check.Queries(definitions);
    }

    public static bool FindsRows(ISession session, SqlScript query)
    {
        using var reader = session.Read(query);
        return reader.Read();
    }

    private static CheckResult Evaluate(ISession session, Check check, IEnumerable<SqlScript> queries)
    {
        RefuseChanges(check);
        string? example = null;
        string? exampleWords = null;
        long failingRows = 0;
        foreach (var query in queries)
        {
            using var reader = session.Read(query);
            while (reader.Read())
            {
                example ??= Describe(reader);
                exampleWords ??= Shortened(CheckWords.OfRow(reader));
                failingRows++;
            }
        }

        return new(check.Name, check.Meaning, check.IsBlocking, failingRows, example)
        {
            Title = check.Title,
            ExampleWords = exampleWords,
        };
    }

    private static void RefuseChanges(Check check)
    {
        if (!ScriptOutline.Of(check.File.Script).IsQuery)
        {
            throw new WarehouseException($"{check.File.Path} must be a SELECT: a check changes nothing.");
        }
    }

    private static bool IsFaultOfTheCheck(Exception error) =>
        error is WarehouseException or DialectException or DbException && !TransientFaults.IsTransient(error);

    private static string Describe(DbDataReader row)
    {
        var pairs = ValueText.Row(row).Select((value, column) => $"{row.GetName(column)} = {value ?? "NULL"}");
        return Shortened(string.Join(", ", pairs));
    }

    private static string Shortened(string text) => text[..Math.Min(text.Length, LongestText)];
}
