using Microsoft.SqlServer.TransactSql.ScriptDom;
using Warehouse.Dialect;
using Warehouse.Dialect.Conversions;
using Warehouse.Dialect.Expressions;
using Warehouse.Dialect.Functions;
using Warehouse.Dialect.Queries;

namespace Warehouse.Database.Embedded.Interpreting;

/// <summary>
/// The state of one running batch or procedure: its variables, and the options and temporary tables that end with it.
/// The translator looks up names through it.
/// </summary>
internal sealed class Frame(
    SqlScript script,
    Commands commands,
    Catalog catalog,
    TemporaryTables temporaries,
    SessionState session,
    bool isOwnScope
) : ICatalog, IDisposable
{
    private readonly SessionOptions callersOptions = session.Options;
    private long? ownIdentity;

    public SqlScript Script => script;

    public Commands Commands => commands;

    public Catalog Catalog => catalog;

    public TemporaryTables Temporaries => temporaries;

    public SessionState Session => session;

    public TableVariables TableVariables { get; } = new(session.Transactions);

    /// <summary>How many calls deep this frame is. A script's own batch is at zero.</summary>
    public int Depth { get; private init; }

    /// <summary>The procedure's name without its schema, or null for a batch.</summary>
    public string? Procedure { get; set; }

    /// <summary>The line of the file from which ERROR_LINE() counts.</summary>
    public int FirstLine { get; set; } = 1;

    public int ReturnValue { get; set; }

    /// <summary>Values are written into each statement as constants, so that DuckDB plans for them.</summary>
    public Dictionary<string, Expr> Variables { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The value of @@ROWCOUNT.</summary>
    public long RowCount
    {
        get => session.RowCount;
        set => session.RowCount = value;
    }

    /// <summary>Adds the rows of the INSERT, UPDATE, DELETE or MERGE that has just run to the script's total.</summary>
    public void CountChangedRows() => session.RowsChanged = (session.RowsChanged ?? 0) + RowCount;

    /// <summary>The last IDENTITY value that this batch or procedure inserted.</summary>
    public long? ScopeIdentity
    {
        get => isOwnScope ? ownIdentity : session.BatchIdentity;
        set
        {
            ownIdentity = value;
            session.LastIdentity = value;
            if (!isOwnScope)
            {
                session.BatchIdentity = value;
            }
        }
    }

    public Context NewContext() => new(script.File, this);

    /// <summary>A new frame for a procedure that this one calls.</summary>
    public Frame Call(SqlScript procedure) =>
        new(procedure, commands, catalog, temporaries, session, isOwnScope: true) { Depth = Depth + 1 };

    /// <summary>The frame that a new temporary table ends with, or null if it lasts as long as the session.</summary>
    public Frame? OwnerOf(ObjectName temporary) => isOwnScope || IsTableVariable(temporary) ? this : null;

    /// <summary>Computes a value now, and gives it as a constant of the type.</summary>
    public Expr Evaluate(Expr value, SqlType type)
    {
        var converted = value.To(type);
        if (converted.Constant is not null)
        {
            return converted;
        }

        var printed = (string?)commands.Scalar($"SELECT CAST({converted} AS VARCHAR)");
        return Literals.FromPrinted(printed, type);
    }

    public string? TextOf(ScalarExpression value) =>
        Evaluate(NewContext().Root.Bind(value), new(SqlKind.NVarChar, SqlType.Max)).Constant as string;

    public int? IntegerOf(ScalarExpression value) =>
        (int?)(Evaluate(NewContext().Root.Bind(value), SqlType.Int).Constant as long?);

    /// <summary>Adds to an error that it happened here, on this line of the file.</summary>
    public ErrorDetails Place(ErrorDetails error, int line) =>
        error with
        {
            Line = line - FirstLine + 1,
            Procedure = Procedure,
            Depth = Depth,
        };

    public StoredObject? Find(ObjectName name)
    {
        if (!name.IsTemporary())
        {
            return FindPermanent(name);
        }

        session.Transactions.RequireIntact();
        TableVariables.RequireIntact(name.Name);

        // A procedure sees its caller's #temporary tables, but not its table variables.
        var isVisible = !IsTableVariable(name) || temporaries.IsOwnedBy(name, this);
        return isVisible ? temporaries.Find(name) : null;
    }

    public IReadOnlyList<StoredObject> All()
    {
        session.Transactions.RequireIntact();
        return catalog.TablesAndViews();
    }

    public CatalogListing Listing()
    {
        session.Transactions.RequireIntact();
        return catalog.Listing();
    }

    public bool HasSchema(string schema)
    {
        session.Transactions.RequireIntact();
        return catalog.HasSchema(schema);
    }

    public string Locate(ObjectName name) => name.IsTemporary() ? temporaries.Locate(name) : catalog.Locate(name);

    public Expr? Variable(string name)
    {
        if (!SessionFunctions.Types.TryGetValue(name, out var type))
        {
            return name.StartsWith("@@", StringComparison.Ordinal) && !Variables.ContainsKey(name)
                ? throw RefusalException.Unsupported(name)
                : Variables.GetValueOrDefault(name);
        }

        var value = name.Is("SCOPE_IDENTITY()") ? ScopeIdentity : session.Read(name);
        return value switch
        {
            long number when type.IsInteger => Expr.Of(number, type),
            long number => Expr.Cast(Sql.Number(number), type),
            string text => Expr.Of(text, type),
            _ => Expr.NullOf(type),
        };
    }

    public void Dispose()
    {
        temporaries.Release(this);
        if (isOwnScope)
        {
            session.Options = callersOptions;
        }
    }

    private static bool IsTableVariable(ObjectName name) => name.Name.StartsWith('@');

    private StoredObject? FindPermanent(ObjectName name)
    {
        // A CATCH block may call a procedure before it rolls back.
        var found = catalog.Find(name);
        if (found is not { Kind: StoredKind.Procedure })
        {
            session.Transactions.RequireIntact();
        }

        if (session.Options.DateFirst != SessionFunctions.DefaultDateFirst && WeekStart.Affects(found, catalog))
        {
            throw new RefusalException(
                $"The view {name} counts weeks or weekdays, and on the embedded engine a view cannot follow "
                    + "SET DATEFIRST. Use it under DATEFIRST 7."
            );
        }

        return found;
    }
}
