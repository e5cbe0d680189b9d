using Microsoft.SqlServer.TransactSql.ScriptDom;
using Warehouse.Dialect;
using Warehouse.Dialect.Expressions;
using Warehouse.Dialect.Statements;

namespace Warehouse.Database.Embedded.Interpreting;

/// <summary>
/// Runs one statement that does not affect the flow of control. Statements that read or change rows belong here.
/// Assignments go to <see cref="VariableStatements"/>, and all the rest to <see cref="SchemaStatements"/>.
/// </summary>
internal sealed class DataStatements(Frame frame)
{
    private const int MaxPrintLength = 4000;

    private readonly SchemaStatements schema = new(frame);
    private readonly VariableStatements variables = new(frame);

    /// <summary>Returns the rows of a SELECT or OUTPUT, which the caller must dispose, or else null.</summary>
    public ResultSet? Run(TSqlStatement statement)
    {
        switch (statement)
        {
            case SelectStatement select:
                return Select(select);
            case DataModificationStatement change:
                return ChangeRows(change);
            case SetIdentityInsertStatement option:
                new IdentityInsert(frame).Set(option.Table.ToObjectName(), option.IsOn);
                frame.RowCount = 0;
                break;
            case DeclareVariableStatement declare:
                variables.SetInitialValues(declare);
                break;
            case SetVariableStatement { Expression: { } value, Identifier: null } set:
                variables.Set(set.Variable.Name, set.AssignmentKind, value);
                break;
            case PrintStatement print:
                // Nothing is printed, but an expression that fails must still fail.
                frame.Evaluate(frame.NewContext().Root.Bind(print.Expression), new(SqlKind.NVarChar, MaxPrintLength));
                break;
            case var _ when IgnoredStatements.Includes(statement):
                frame.RowCount = 0;
                break;
            default:
                schema.Run(statement);
                frame.RowCount = 0;
                break;
        }

        return null;
    }

    private ResultSet? ChangeRows(DataModificationStatement node)
    {
        var context = Selects.ContextOf(node, frame.Script.File, frame);
        var change = Changes.Translate(context, node, new ForeignKeyRules(frame).IsReferredTo);
        if (change.Plan is null)
        {
            frame.RowCount = frame.Commands.Execute(change.Sql);
            frame.CountChangedRows();
            return null;
        }

        var output = new StagedStatement(frame).Run(change.Sql, change.Plan);
        frame.CountChangedRows();
        return output is null ? null : new ResultSet(frame, output, node.StartLine);
    }

    private ResultSet? Select(SelectStatement node)
    {
        var context = Selects.ContextOf(node, frame.Script.File, frame);
        var query = Selects.Bind(context, node);
        if (node.Into is not null)
        {
            schema.SelectInto(node.Into.ToObjectName(), query);
            return null;
        }

        var assignedVariables = Selects.Targets(node);
        if (assignedVariables.Length > 0)
        {
            variables.SetFromQuery(assignedVariables, query, context);
            return null;
        }

        return new ResultSet(frame, query, node.StartLine);
    }
}
