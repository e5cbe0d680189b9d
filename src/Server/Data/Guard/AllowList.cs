using Microsoft.SqlServer.TransactSql.ScriptDom;
using Warehouse.Dialect;

namespace Warehouse.Server.Data.Guard;

/// <summary>
/// Visits every node of a script, and refuses each kind of statement, table, expression or hint that is not listed.
/// </summary>
internal sealed class AllowList : TSqlFragmentVisitor
{
    private const string OnlyReads = "A query through the server may only read the warehouse, with SELECT.";

    private readonly GrowthLimits growth = new();
    private IList<CommonTableExpression> commonTables = [];

    public NamedObjects Named { get; } = new();

    public override void Visit(TSqlFragment fragment)
    {
        if (!IsListed(fragment))
        {
            throw Refusal.Of(fragment, OnlyReads);
        }

        switch (fragment)
        {
            case TSqlStatement statement:
                commonTables = (statement as SelectStatement)?.WithCtesAndXmlNamespaces?.CommonTableExpressions ?? [];
                break;
            case NamedTableReference table when !IsCommonTable(table.SchemaObject):
                Named.AddTable(table.SchemaObject);
                break;
            case SchemaObjectFunctionTableReference { SchemaObject.Identifiers: [var name] } function:
                CheckTableFunction(function, name, function.Parameters);
                break;
            case SchemaObjectFunctionTableReference function:
                Named.AddFunction(function, function.SchemaObject.Identifiers);
                break;
            case GlobalFunctionTableReference function:
                CheckTableFunction(function, function.Name, function.Parameters);
                break;
            case PivotedTableReference { AggregateFunctionIdentifier.Identifiers: [var name] } pivot:
                CheckBuiltIn(pivot, name);
                break;
            case FunctionCall { CallTarget: MultiPartIdentifierCallTarget schema } call:
                Named.AddFunction(call, [.. schema.MultiPartIdentifier.Identifiers, call.FunctionName]);
                break;
            case FunctionCall call:
                CheckBuiltIn(call, call.FunctionName);
                GrowthLimits.CheckText(call);
                break;
        }
    }

    private static bool IsListed(TSqlFragment node) =>
        node switch
        {
            TSqlStatement statement => IsListedStatement(statement),
            TableReference table => IsListedTable(table),
            ScalarExpression expression => IsListedExpression(expression),
            SetCommand command => command is GeneralSetCommand { CommandType: GeneralSetCommandType.DateFirst },
            CallTarget target => target is MultiPartIdentifierCallTarget,
            ForClause clause => clause is JsonForClause or XmlForClause or JsonForClauseOption or XmlForClauseOption,
            OptimizerHint hint => hint.HintKind is OptimizerHintKind.MaxRecursion or OptimizerHintKind.Recompile,
            UserDataTypeReference type => type.Name.Identifiers is [var name] && name.Value.Is("sysname"),
            TableHint or CursorDefinition or FullTextPredicate => false,
            _ => true,
        };

    private static bool IsListedStatement(TSqlStatement statement) =>
        statement
            is SelectStatement { Into: null }
                or DeclareVariableStatement
                or SetVariableStatement { Identifier: null }
                or SetCommandStatement
                or PredicateSetStatement { Options: SetOptions.NoCount };

    private static bool IsListedTable(TableReference table) =>
        table
            is NamedTableReference
                or QueryDerivedTable
                or InlineDerivedTable
                or JoinTableReference
                or JoinParenthesisTableReference
                or PivotedTableReference { AggregateFunctionIdentifier.Identifiers: [_] }
                or UnpivotedTableReference
                or OpenJsonTableReference
                or GlobalFunctionTableReference
                or SchemaObjectFunctionTableReference;

    private static bool IsListedExpression(ScalarExpression expression) =>
        expression
            is ValueExpression
                or ColumnReferenceExpression
                or UnaryExpression
                or BinaryExpression
                or ParenthesisExpression
                or ScalarSubquery
                or CaseExpression
                or IIfCall
                or CoalesceExpression
                or NullIfExpression
                or CastCall
                or TryCastCall
                or ConvertCall
                or TryConvertCall
                or ParseCall
                or TryParseCall
                or LeftFunctionCall
                or RightFunctionCall
                or AtTimeZoneCall
                or ParameterlessCall
                or JsonKeyValue
                or FunctionCall;

    private static void CheckBuiltIn(TSqlFragment call, Identifier name)
    {
        if (!BuiltInFunctions.Has(name.Value))
        {
            throw Refusal.Of(call, $"{name.Value} is not among the functions that a query may call.");
        }
    }

    private void CheckTableFunction(TableReference function, Identifier name, IList<ScalarExpression> arguments)
    {
        if (name.Value.Is("GENERATE_SERIES"))
        {
            growth.CheckSeries(function, arguments);
        }
        else if (!name.Value.Is("STRING_SPLIT"))
        {
            throw Refusal.Of(
                function,
                "The table functions are GENERATE_SERIES, OPENJSON, STRING_SPLIT and your own, with their schema."
            );
        }
    }

    /// <summary>A common table's name holds only in its own statement, from its definition on.</summary>
    private bool IsCommonTable(SchemaObjectName name) =>
        name.Identifiers is [var only]
        && commonTables.Any(table =>
            table.ExpressionName.Value.Is(only.Value) && table.ExpressionName.FirstTokenIndex < only.FirstTokenIndex
        );
}
