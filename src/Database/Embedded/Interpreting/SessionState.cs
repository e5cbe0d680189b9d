using Warehouse.Dialect;
using Warehouse.Dialect.Functions;

namespace Warehouse.Database.Embedded.Interpreting;

/// <summary>The SET options that change results. What a procedure sets lasts only until it returns.</summary>
internal sealed record SessionOptions(int DateFirst = SessionFunctions.DefaultDateFirst, bool AbortsOnError = false)
{
    /// <summary>The one table for which SET IDENTITY_INSERT is on.</summary>
    public ObjectName? IdentityInsert { get; init; }
}

/// <summary>What all the batches and procedures of one connection share, apart from its tables.</summary>
internal sealed class SessionState(Transactions transactions)
{
    public Transactions Transactions => transactions;

    public SessionOptions Options { get; set; } = new();

    /// <summary>The value of @@ROWCOUNT.</summary>
    public long RowCount { get; set; }

    /// <summary>The rows that the latest script has inserted, updated or deleted, or null if it tried none.</summary>
    public long? RowsChanged { get; set; }

    /// <summary>The value of @@IDENTITY.</summary>
    public long? LastIdentity { get; set; }

    /// <summary>The value of SCOPE_IDENTITY() outside any procedure, which lasts from batch to batch.</summary>
    public long? BatchIdentity { get; set; }

    /// <summary>The value of @@ERROR.</summary>
    public int LastErrorNumber { get; set; }

    /// <summary>How many TRY blocks are running, in all callers.</summary>
    public int OpenTryBlocks { get; set; }

    /// <summary>The error of the innermost CATCH block that is running.</summary>
    public DialectException? CaughtError { get; set; }

    /// <summary>An error among the rows of a SELECT in a TRY block. It is raised when the script resumes.</summary>
    public DialectException? ErrorInRows { get; set; }

    /// <summary>The value of a name in <see cref="SessionFunctions.Types"/>: a long, a string or null.</summary>
    public object? Read(string name) =>
        name.ToUpperInvariant() switch
        {
            "@@ROWCOUNT" or "ROWCOUNT_BIG()" => RowCount,
            "@@TRANCOUNT" => (long)transactions.Count,
            "@@ERROR" => (long)LastErrorNumber,
            "@@DATEFIRST" => (long)Options.DateFirst,
            "@@IDENTITY" => LastIdentity,
            "XACT_STATE()" => (long)transactions.State,
            "ERROR_NUMBER()" => (long?)CaughtError?.Details?.Number,
            "ERROR_SEVERITY()" => (long?)CaughtError?.Details?.Severity,
            "ERROR_STATE()" => (long?)CaughtError?.Details?.State,
            "ERROR_LINE()" => (long?)CaughtError?.Details?.Line,
            "ERROR_MESSAGE()" => CaughtError?.Problem,
            "ERROR_PROCEDURE()" => CaughtError?.Details?.Procedure,
            _ => throw new ArgumentOutOfRangeException(nameof(name), name, "The session has no such value."),
        };
}
