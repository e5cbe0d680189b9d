using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace Warehouse.Dialect.Scripts;

/// <summary>
/// The objects whose rows or columns a migration may change. Reading a table, indexing it, granting a right on it and
/// referring to it in a foreign key change nothing.
/// </summary>
/// <param name="IsUnbounded">It runs SQL that its text does not show, and so may change anything.</param>
internal sealed record MigrationReach(IReadOnlySet<ObjectName> Objects, bool IsUnbounded)
{
    private const string DefaultSchema = "dbo";

    public static MigrationReach Of(SqlScript script)
    {
        var changes = new Changes(script.File);
        changes.Read(script.Text);
        return new(changes.Objects, changes.IsUnbounded);
    }

    public bool MayChange(ObjectName name) => IsUnbounded || Objects.Contains(name);

    private sealed class Changes(string file) : TSqlFragmentVisitor
    {
        public HashSet<ObjectName> Objects { get; } = [];

        public bool IsUnbounded { get; private set; }

        public void Read(string sql)
        {
            var script = new SqlScript(file, sql);
            ScriptParser.Parse(script).Accept(this);
            Objects.UnionWith(ScriptOutline.Of(script).Writes);
        }

        public override void Visit(CreateTableStatement node) => Add(node.SchemaObjectName);

        public override void Visit(AlterTableStatement node) => Add(node.SchemaObjectName);

        public override void Visit(AlterTableSwitchStatement node) => Add(node.TargetTable);

        public override void Visit(SelectStatement node) => Add(node.Into);

        public override void Visit(BulkInsertBase node) => Add(node.To);

        public override void Visit(ViewStatementBody node) => Add(node.SchemaObjectName);

        public override void Visit(DropObjectsStatement node)
        {
            foreach (var name in node.Objects)
            {
                Add(name);
            }
        }

        public override void Visit(AlterSchemaStatement node)
        {
            Add(node.ObjectName);
            Objects.Add(new(node.Name.Value, node.ObjectName.BaseIdentifier.Value));
        }

        // EXEC ('…') runs its strings joined together.
        public override void Visit(ExecutableStringList node) => ReadDynamic(node.Strings);

        public override void Visit(ExecutableProcedureReference node)
        {
            var procedure = node.ProcedureReference.ProcedureReference?.Name.BaseIdentifier.Value.ToLowerInvariant();
            var arguments = node.Parameters.Select(parameter => parameter.ParameterValue).ToList();
            switch (procedure)
            {
                case "sp_executesql":
                    ReadDynamic(arguments.Take(1));
                    break;
                case "sp_rename":
                    ReadRename(arguments);
                    break;
                case "sp_addextendedproperty" or "sp_updateextendedproperty" or "sp_dropextendedproperty":
                case "sp_addrolemember" or "sp_droprolemember" or "sp_refreshview":
                    break;
                default:
                    IsUnbounded = true;
                    break;
            }
        }

        private void ReadDynamic(IEnumerable<ScalarExpression> parts)
        {
            if (!parts.All(part => part is StringLiteral))
            {
                IsUnbounded = true;
                return;
            }

            try
            {
                Read(string.Concat(parts.Cast<StringLiteral>().Select(part => part.Value)));
            }
            catch (DialectException)
            {
                IsUnbounded = true;
            }
        }

        /// <summary>The old name is a table's, or a column's after its table's. The new name has one part.</summary>
        private void ReadRename(List<ScalarExpression> arguments)
        {
            if (!arguments.TrueForAll(argument => argument is StringLiteral))
            {
                IsUnbounded = true;
                return;
            }

            // Named arguments come in any order, so each part is tried as a table under each other part.
            var parts = arguments
                .Cast<StringLiteral>()
                .SelectMany(argument => argument.Value.Split('.'))
                .Select(part => part.Trim('[', ']', '"', ' '))
                .ToList();
            Objects.UnionWith(
                parts.Append(DefaultSchema).SelectMany(_ => parts, (schema, table) => new ObjectName(schema, table))
            );
        }

        private void Add(SchemaObjectName? name)
        {
            if (name is not null)
            {
                Objects.Add(new(name.SchemaIdentifier?.Value ?? DefaultSchema, name.BaseIdentifier.Value));
            }
        }
    }
}
