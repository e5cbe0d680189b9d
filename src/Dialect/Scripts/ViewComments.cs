using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace Warehouse.Dialect.Scripts;

/// <summary>Reads the comment right after an item of a view's final SELECT, or of a UNION's first branch.</summary>
internal static class ViewComments
{
    public static IEnumerable<(string Column, string Text)> In(ViewStatementBody view)
    {
        foreach (var (place, element) in ItemsOf(view.SelectStatement.QueryExpression).Index())
        {
            if (element is not SelectScalarExpression item || CommentAfter(item) is not { Length: > 0 } text)
            {
                continue;
            }

            var name = view.Columns.ElementAtOrDefault(place)?.Value
                ?? item.ColumnName?.Value
                ?? (item.Expression as ColumnReferenceExpression)?.MultiPartIdentifier?.Identifiers[^1].Value;
            if (name is not null)
            {
                yield return (name, text);
            }
        }
    }

    private static IList<SelectElement> ItemsOf(QueryExpression query) =>
        query switch
        {
            BinaryQueryExpression both => ItemsOf(both.FirstQueryExpression),
            QueryParenthesisExpression inner => ItemsOf(inner.QueryExpression),
            QuerySpecification select => select.SelectElements,
            _ => [],
        };

    private static string? CommentAfter(SelectScalarExpression item)
    {
        var tokens = item.ScriptTokenStream;
        var next = tokens
            .Skip(item.LastTokenIndex + 1)
            .FirstOrDefault(token => token.TokenType is not (TSqlTokenType.WhiteSpace or TSqlTokenType.Comma));
        var endsTheLine =
            next?.TokenType == TSqlTokenType.SingleLineComment && next.Line == tokens[item.LastTokenIndex].Line;
        return endsTheLine ? next!.Text["--".Length..].Trim() : null;
    }
}
