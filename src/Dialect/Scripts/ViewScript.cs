using Microsoft.SqlServer.TransactSql.ScriptDom;
using Warehouse.Dialect.Scripts.Partitions;

namespace Warehouse.Dialect.Scripts;

/// <summary>What must be known of a view's script, and done to it, to keep its rows in a table.</summary>
internal static class ViewScript
{
    private static readonly string[] ChangingFunctions =
        "GETDATE GETUTCDATE SYSDATETIME SYSUTCDATETIME SYSDATETIMEOFFSET NEWID RAND".Split(' ');

    /// <summary>The same script, line for line, creating a view of another name.</summary>
    public static SqlScript Renamed(SqlScript script, ObjectName name)
    {
        var old = ViewOf(script).SchemaObjectName;
        var text = script.Text.Remove(old.StartOffset, old.FragmentLength).Insert(old.StartOffset, name.Quoted);
        return script with { Text = text };
    }

    public static int FirstLine(SqlScript script) => ViewOf(script).StartLine;

    /// <summary>Whether the view may have this column. One that selects * may have any.</summary>
    public static bool MayHaveColumn(SqlScript script, string column)
    {
        var view = ViewOf(script);
        if (view.Columns.Count > 0)
        {
            return view.Columns.Any(name => name.Value.Is(column));
        }

        var first = view.SelectStatement.QueryExpression.All<QuerySpecification>().MinBy(query => query.StartOffset)!;
        return first.SelectElements.Any(element =>
            element is not SelectScalarExpression scalar
            || column.Is(scalar.ColumnName?.Value ?? QueryScope.ColumnNameOf(scalar.Expression) ?? "")
        );
    }

    /// <summary>The first call whose result changes while the data does not, such as a reading of the clock.</summary>
    public static (string Name, int Line)? ChangingCall(SqlScript script)
    {
        foreach (var expression in ScriptParser.Parse(script).All<PrimaryExpression>())
        {
            if (expression is ParameterlessCall { ParameterlessCallType: ParameterlessCallType.CurrentTimestamp })
            {
                return ("CURRENT_TIMESTAMP", expression.StartLine);
            }

            if (expression is FunctionCall { CallTarget: null, FunctionName.Value: var name } && IsChanging(name))
            {
                return ($"{name}()", expression.StartLine);
            }
        }

        return null;
    }

    /// <summary>The line on which the script first names a table.</summary>
    public static int LineOf(SqlScript script, ObjectName table) =>
        ScriptParser.Parse(script).All<SchemaObjectName>().First(name => name.ToObjectName() == table).StartLine;

    private static bool IsChanging(string function) => ChangingFunctions.Any(name => name.Is(function));

    private static ViewStatementBody ViewOf(SqlScript script) =>
        ScriptParser.Parse(script).All<ViewStatementBody>().Single();
}
