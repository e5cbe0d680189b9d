namespace Warehouse.Database;

/// <summary>A database that runs T-SQL: SQL Server, or the embedded file.</summary>
internal interface IEngine : IDisposable
{
    /// <summary>Which database this is, fit to print: never a password.</summary>
    string Description { get; }

    /// <summary>Opens a connection. Take one for each thread.</summary>
    ISession Connect();
}
