using Microsoft.SqlServer.TransactSql.ScriptDom;
using Warehouse.Dialect.Expressions;
using Warehouse.Dialect.Functions;
using Warehouse.Dialect.Queries;
using Warehouse.Dialect.Types;

namespace Warehouse.Dialect.Statements;

/// <summary>
/// Translates a new procedure's statements without running them, so that a mistake in a branch seldom taken is found
/// now. As on SQL Server, a statement that names a table which does not exist yet waits until it runs.
/// </summary>
internal sealed class ProcedureCheck(string file, ICatalog catalog) : TSqlFragmentVisitor, ICatalog
{
    private readonly Dictionary<string, Expr> variables = SessionFunctions.Types.ToDictionary(
        value => value.Key,
        value =>
            value.Key == "@@DATEFIRST"
                ? Expr.Of(SessionFunctions.DefaultDateFirst, value.Value)
                : Expr.NullOf(value.Value),
        StringComparer.OrdinalIgnoreCase
    );
    private readonly Dictionary<ObjectName, StoredObject?> made = [];
    private bool lacksTable;
    private bool lacksValue;

    /// <summary>Where faults are gathered. Null if the first is to be thrown.</summary>
    private List<DialectException>? Faults { get; init; }

    public static void Run(ProcedureStatementBody procedure, string file, ICatalog catalog) =>
        Walk(procedure, file, new ProcedureCheck(file, catalog));

    /// <summary>
    /// The fault of every statement, for a database that already has all its tables. A missing table is then a fault,
    /// and declarations and calls are checked too.
    /// </summary>
    public static List<DialectException> AllFaults(ProcedureStatementBody procedure, string file, ICatalog catalog)
    {
        List<DialectException> faults = [];
        Walk(procedure, file, new ProcedureCheck(file, catalog) { Faults = faults });
        return faults;
    }

    private static void Walk(ProcedureStatementBody procedure, string file, ProcedureCheck check)
    {
        BatchSyntax.Check(file, procedure.StatementList.Statements);
        var locals = Declarations.In(
            file,
            procedure.StatementList.Statements,
            procedure.Parameters.Select(parameter => parameter.VariableName.Value)
        );
        foreach (var variable in locals.Concat(procedure.Parameters))
        {
            check.variables[variable.VariableName.Value] = Expr.NullOf(
                RefusalException.At(file, variable, () => TypeNames.Read(variable.DataType, defaultLength: 1))
            );
        }

        procedure.StatementList.Accept(check);
    }

    public override void Visit(TSqlStatement node)
    {
        lacksTable = false;
        lacksValue = false;
        try
        {
            RefusalException.At(file, node, () => Translate(node));
        }
        catch (DialectException error)
            when (lacksTable || (lacksValue && error.Message.Contains("constant", StringComparison.Ordinal)))
        {
            // It may well translate once the table exists and the variables have values.
        }
        catch (DialectException error) when (Faults is not null)
        {
            Faults.Add(error);
        }
    }

    public StoredObject? Find(ObjectName name)
    {
        var found = made.TryGetValue(name, out var own) || name.IsTemporary() ? own : catalog.Find(name);
        var isKnownToBeMissing = Faults is not null && found is null && !name.IsTemporary() && !made.ContainsKey(name);
        lacksTable |= found is not { Problem: null } && !isKnownToBeMissing;
        return found;
    }

    public Expr? Variable(string name)
    {
        lacksValue = true;
        return variables.GetValueOrDefault(name);
    }

    public IReadOnlyList<StoredObject> All() => catalog.All();

    public CatalogListing Listing() => catalog.Listing();

    public bool HasSchema(string schema) => catalog.HasSchema(schema);

    public string Locate(ObjectName name) => name.Quoted;

    private object? Translate(TSqlStatement node)
    {
        var context = new Context(file, this);
        return node switch
        {
            SelectStatement { Into: { } into } select => Make(
                into,
                Selects.Bind(context, select).Named(into.BaseIdentifier.Value, []).Columns()
            ),
            SelectStatement select => Selects.Bind(context, select),
            DataModificationStatement change => Changes.Translate(context, change),
            CreateTableStatement { Definition: { } shape } table => Make(
                new TableShape(context, shape).Define(table.SchemaObjectName.ToObjectName())
            ),
            AlterTableStatement table => made[table.SchemaObjectName.ToObjectName()] = null,
            IfStatement choice => context.Root.Test(choice.Predicate),
            WhileStatement loop => context.Root.Test(loop.Predicate),
            SetVariableStatement { Expression: { } value } => context.Root.Bind(value),
            _ when Faults is not null => TranslateDeclarationOrCall(context, node),
            _ => null,
        };
    }

    private object? TranslateDeclarationOrCall(Context context, TSqlStatement node) =>
        node switch
        {
            DeclareTableVariableStatement { Body: var table } => Make(
                new TableShape(context, table.Definition).Define(new("dbo", table.VariableName.Value))
            ),
            DeclareVariableStatement declare => declare
                .Declarations.Where(variable => variable.Value is not null)
                .Select(variable => context.Root.Bind(variable.Value))
                .ToList(),
            TruncateTableStatement truncate => Require(truncate.TableName),
            ExecuteStatement { ExecuteSpecification.ExecutableEntity: ExecutableProcedureReference call }
                when call.ProcedureReference.ProcedureReference?.Name is { SchemaIdentifier: { } schema } name
                    && !schema.Value.Is("sys") => Require(name),
            _ => null,
        };

    private StoredObject Require(SchemaObjectName name) =>
        Find(name.ToObjectName()) ?? throw new RefusalException($"Invalid object name '{name.ToObjectName()}'.");

    private StoredObject Make(SchemaObjectName name, IReadOnlyList<Column> columns) =>
        Make(new(name.ToObjectName(), StoredKind.Table, columns));

    private StoredObject Make(StoredObject table) => made[table.Name] = table;
}
