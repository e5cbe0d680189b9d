using Microsoft.SqlServer.TransactSql.ScriptDom;
using Warehouse.Dialect.Tables;

namespace Warehouse.Dialect.Scripts;

/// <summary>A column as migrations declare it.</summary>
internal sealed record DeclaredColumn(Column Column)
{
    public string Name => Column.Name;

    public bool IsInKey { get; init; }

    public bool IsIdentity { get; init; }

    public bool IsComputed { get; init; }

    public bool HasDefault { get; init; }

    /// <summary>Whether the database gives it a value when an INSERT leaves it out.</summary>
    public bool FillsItself => IsIdentity || IsComputed || HasDefault;
}

/// <summary>A table as the text of migrations leaves it: its columns, and the literal rows that they insert.</summary>
internal sealed class DeclaredTable
{
    public List<DeclaredColumn> Columns { get; } = [];

    /// <summary>Each row's values by column name, as text. Null stands for NULL.</summary>
    public List<Dictionary<string, string?>> Rows { get; } = [];

    /// <summary>Takes in the columns and constraints of a CREATE TABLE or an ALTER TABLE ADD.</summary>
    public void Add(TableDefinition definition)
    {
        Columns.AddRange(definition.ColumnDefinitions.Select(ColumnOf));
        var keyColumns = definition
            .TableConstraints.OfType<UniqueConstraintDefinition>()
            .Where(constraint => constraint.IsPrimaryKey)
            .SelectMany(key => key.Columns);
        foreach (var keyColumn in keyColumns)
        {
            Change(keyColumn.Column.ColumnName(), known =>
                known with
                {
                    IsInKey = true,
                    Column = known.Column with { IsNullable = false },
                }
            );
        }

        foreach (var constraint in definition.TableConstraints.OfType<DefaultConstraintDefinition>())
        {
            Change(constraint.Column.Value, known => known with { HasDefault = true });
        }
    }

    public void Alter(AlterTableAlterColumnStatement statement)
    {
        var isNullable = statement.AlterTableAlterColumnOption != AlterTableAlterColumnOption.NotNull;
        Change(statement.ColumnIdentifier.Value, known =>
            known with
            {
                Column = new(known.Name, TypeOf(statement.DataType), isNullable),
            }
        );
    }

    public void RenameColumn(string oldName, string newName) =>
        Change(oldName, known => known with { Column = known.Column with { Name = newName } });

    private void Change(string name, Func<DeclaredColumn, DeclaredColumn> change)
    {
        var index = Columns.FindIndex(column => column.Name.Is(name));
        if (index >= 0)
        {
            Columns[index] = change(Columns[index]);
        }
    }

    private static DeclaredColumn ColumnOf(ColumnDefinition node)
    {
        var isInKey = node.Constraints.Any(rule => rule is UniqueConstraintDefinition { IsPrimaryKey: true });
        var isRequired =
            isInKey || node.Constraints.Any(rule => rule is NullableConstraintDefinition { Nullable: false });
        return new(new Column(node.ColumnIdentifier.Value, TypeOf(node.DataType), IsNullable: !isRequired))
        {
            IsInKey = isInKey,
            IsIdentity = node.IdentityOptions is not null,
            IsComputed = node.ComputedColumnExpression is not null,
            HasDefault = node.DefaultConstraint is not null,
        };
    }

    /// <summary>A type that is not stated, or that only a server knows, counts as text.</summary>
    private static SqlType TypeOf(DataTypeReference? node)
    {
        var text = new SqlType(SqlKind.NVarChar, SqlType.Max);
        try
        {
            return node is null ? text : ColumnDefinitions.ReadType(node, collation: null);
        }
        catch (RefusalException)
        {
            return text;
        }
    }
}
