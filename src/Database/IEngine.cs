using Warehouse.Dialect;

namespace Warehouse.Database;

/// <summary>
/// A database that runs T-SQL: SQL Server, or the embedded file. One opened to write holds the writer's lock.
/// </summary>
internal interface IEngine : IDisposable
{
    /// <summary>Which database this is, fit to print: never a password.</summary>
    string Description { get; }

    /// <summary>False where the database is missing and was opened only to read. Nothing can connect to it.</summary>
    bool Exists { get; }

    /// <summary>Whether a table that a view reads cannot be dropped or altered, as on Babelfish.</summary>
    bool BindsViewsToTables => false;

    /// <summary>Whether one transaction can hold a whole deployment and the rebuild that it causes.</summary>
    bool CanDeployAndRebuildTogether => false;

    /// <summary>Opens a connection. Take one for each thread.</summary>
    /// <param name="isCancellable">False for work that must be done even after the command is cancelled.</param>
    ISession Connect(bool isCancellable = true);

    /// <summary>Opens a connection that this token cancels in place of the command's, as for one request.</summary>
    ISession ConnectUntil(CancellationToken cancellation) => Connect();

    /// <summary>Scripts that deploy together, in the form that this engine must be given them.</summary>
    IReadOnlyList<SqlScript> Adapt(IReadOnlyList<SqlScript> scripts);

    /// <summary>
    /// Runs work that keeps every core busy with sessions of its own, so that an engine in this process needs no
    /// threads.
    /// </summary>
    T OnCallersThreads<T>(Func<T> work) => work();
}
