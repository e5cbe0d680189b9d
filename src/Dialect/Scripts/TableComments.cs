using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace Warehouse.Dialect.Scripts;

/// <param name="Column">Null for the comment above the table.</param>
internal sealed record TableComment(ObjectName Table, string? Column, string Text);

/// <summary>
/// Reads what a migration says of its tables: the comment lines right above a CREATE TABLE, and the comment that ends
/// a column's line.
/// </summary>
internal static class TableComments
{
    public static IEnumerable<TableComment> In(SqlScript script) => In(ScriptParser.Parse(script));

    public static IEnumerable<TableComment> In(TSqlScript tree)
    {
        var comments = tree
            .ScriptTokenStream.Where(token => token.TokenType == TSqlTokenType.SingleLineComment)
            .ToDictionary(token => token.Line);
        foreach (var statement in tree.Batches.SelectMany(batch => batch.Statements))
        {
            var (name, definition) = statement switch
            {
                CreateTableStatement create => (create.SchemaObjectName, create.Definition),
                AlterTableAddTableElementStatement alter => (alter.SchemaObjectName, alter.Definition),
                _ => (null, null),
            };
            if (name?.SchemaIdentifier is null || definition is null)
            {
                continue;
            }

            var table = new ObjectName(name.SchemaIdentifier.Value, name.BaseIdentifier.Value);
            var above = Enumerable
                .Range(1, statement.StartLine - 1)
                .Reverse()
                .Select(comments.GetValueOrDefault)
                .TakeWhile(token => token?.Column == statement.StartColumn)
                .Reverse();
            if (statement is CreateTableStatement)
            {
                yield return new(table, null, string.Join(' ', above.Select(token => TextOf(token!))));
            }

            var lastOnEachLine = definition.ColumnDefinitions.Reverse().DistinctBy(column => column.StartLine);
            foreach (var column in lastOnEachLine.Where(column => comments.ContainsKey(column.StartLine)))
            {
                yield return new(table, column.ColumnIdentifier.Value, TextOf(comments[column.StartLine]));
            }
        }
    }

    private static string TextOf(TSqlParserToken comment) => comment.Text["--".Length..].Trim();
}
