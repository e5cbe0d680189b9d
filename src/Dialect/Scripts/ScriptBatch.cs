using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace Warehouse.Dialect.Scripts;

/// <summary>The part of a script between two GO lines, from its first statement to its last.</summary>
/// <param name="FirstLine">The line of the script on which the text starts.</param>
/// <param name="Selects">How many of its statements are a SELECT that returns rows.</param>
internal sealed record ScriptBatch(string File, string Text, int FirstLine, int Selects)
{
    /// <summary>The batch after empty lines, so that the embedded engine counts lines as the file does.</summary>
    public SqlScript Script => new(File, new string('\n', FirstLine - 1) + Text);

    public static List<ScriptBatch> Split(SqlScript script) =>
        [
            .. ScriptParser
                .Parse(script)
                .Batches.Where(batch => batch.Statements.Count > 0)
                .Select(batch => Of(script, batch)),
        ];

    private static ScriptBatch Of(SqlScript script, TSqlBatch batch)
    {
        var tokens = batch.ScriptTokenStream.Skip(batch.Statements[0].FirstTokenIndex);
        var own = tokens.TakeWhile(token => token.TokenType is not (TSqlTokenType.Go or TSqlTokenType.EndOfFile));
        var text = string.Concat(own.Select(token => token.Text));
        return new(script.File, text, batch.Statements[0].StartLine, batch.Statements.Count(ReturnsRows));
    }

    private static bool ReturnsRows(TSqlStatement statement) =>
        statement is SelectStatement { Into: null } select
        && select.QueryExpression is not QuerySpecification { SelectElements: [SelectSetVariable, ..] };
}
