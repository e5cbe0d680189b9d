using System.Security.Authentication;
using Microsoft.Data.SqlClient;
using Warehouse.Database.Fabric;
using Warehouse.Dialect;

namespace Warehouse.Database.SqlServer;

/// <summary>
/// A warehouse on SQL Server, Azure SQL or Babelfish. Opening it to write takes the writer's lock, and first creates
/// the database if it is missing and the options allow that.
/// </summary>
internal sealed class SqlServerEngine : IEngine
{
    /// <summary>
    /// The lock, in master, on creating any database. Babelfish fails when two are created or dropped at once.
    /// </summary>
    public const string CreationLock = "create database";

    private const int CannotOpenDatabase = 4060;

    private readonly SqlConnectionStringBuilder target;
    private readonly CancellationToken cancellation;

    // Not pooled, so that closing it ends its session and with it the writer's lock.
    private SqlConnection? lockConnection;
    private WriterLock? writerLock;
    private bool isBabelfish;

    // Null for Babelfish and Fabric Warehouse.
    private ServerProduct? product;

    private SqlServerEngine(SqlConnectionStringBuilder target, CancellationToken cancellation)
    {
        this.target = target;
        this.cancellation = cancellation;
    }

    public string Description => Describe(target);

    public bool Exists { get; private set; }

    /// <summary>
    /// Whether the server is Fabric Warehouse. If so, this has created nothing and taken no lock, and only carries
    /// statements for a <see cref="FabricEngine"/>.
    /// </summary>
    public bool IsFabric { get; private set; }

    private MissingDatabase Missing => new(target.InitialCatalog, Description, product);

    public static SqlServerEngine Open(string connectionString, EngineOptions options)
    {
        var engine = new SqlServerEngine(Parse(connectionString), options.Cancellation);
        try
        {
            engine.Attach(options);
            return engine;
        }
        catch (SqlException error)
        {
            engine.Dispose();
            options.Cancellation.ThrowIfCancellationRequested();
            throw engine.Unreachable(error);
        }
        catch
        {
            engine.Dispose();
            throw;
        }
    }

    public ISession Connect(bool isCancellable = true) => ConnectUntil(isCancellable ? cancellation : default);

    public ISession ConnectUntil(CancellationToken cancellation)
    {
        if (!Exists)
        {
            throw Missing.Refusal();
        }

        try
        {
            var connection = OpenConnection(target);
            if (!isBabelfish)
            {
                return new SqlServerSession(connection, command => command.Cancel(), cancellation)
                {
                    AbortsOnError = IsFabric,
                    WriterLock = writerLock,
                };
            }

            Babelfish.AvoidNestedLoops(connection);
            return new SqlServerSession(
                connection,
                Babelfish.Interrupter(connection, () => OpenUnpooled(target.InitialCatalog)),
                cancellation
            )
            {
                IsBabelfish = true,
                WriterLock = writerLock,
            };
        }
        catch (SqlException error)
        {
            throw Unreachable(error);
        }
    }

    public bool BindsViewsToTables => isBabelfish;

    public bool CanDeployAndRebuildTogether => !isBabelfish && !IsFabric;

    public IReadOnlyList<SqlScript> Adapt(IReadOnlyList<SqlScript> scripts)
    {
        if (isBabelfish)
        {
            return Babelfish.Adapt(scripts);
        }

        return IsFabric ? scripts : [.. scripts.Select(TableLocks.AddTo)];
    }

    public void Dispose()
    {
        writerLock?.Dispose();
        lockConnection?.Dispose();
    }

    public static string Describe(SqlConnectionStringBuilder target) =>
        $"database {target.InitialCatalog} on {target.DataSource}";

    /// <summary>The settings that sessions connect with, and so the key of their pool.</summary>
    public static SqlConnectionStringBuilder Parse(string connectionString)
    {
        SqlConnectionStringBuilder target;
        try
        {
            target = new SqlConnectionStringBuilder(connectionString);
        }
        catch (Exception error)
            when (error is ArgumentException or FormatException or KeyNotFoundException or OverflowException)
        {
            // The driver's message quotes the part that it could not read, which may be half a password.
            throw new UsageException(
                "The connection string cannot be read. "
                    + "It should look like Server=localhost;Database=warehouse;User "
                    + "Id=…;Password=…;TrustServerCertificate=True, "
                    + "with quotes around a value that holds a semicolon."
            );
        }

        if (target.DataSource.Length == 0)
        {
            throw new UsageException("The connection string names no server. Add Server=HOST.");
        }

        // Left out, the database would be the login's default, and that is often master.
        if (target.InitialCatalog.Length == 0)
        {
            target.InitialCatalog = "warehouse";
        }

        // A transform may run for hours, so statements have no time limit.
        target.CommandTimeout = 0;
        if (!target.ShouldSerialize("Application Name"))
        {
            target.ApplicationName = "warehouse";
        }

        return target;
    }

    private void Attach(EngineOptions options)
    {
        try
        {
            lockConnection = OpenUnpooled(target.InitialCatalog);
        }
        catch (SqlException error) when (error.Number == CannotOpenDatabase || Babelfish.IsMissingDatabase(error))
        {
            using var master = OpenMasterAfter(error);
            if (options.IsReadOnly)
            {
                return;
            }

            Missing.Create(master, options);
            lockConnection = OpenUnpooled(target.InitialCatalog);
        }

        Exists = true;
        DetectProduct(lockConnection);
        if (!options.IsReadOnly && !IsFabric)
        {
            ApplicationLock.Take(lockConnection, target.InitialCatalog, Description, options);
            writerLock = new WriterLock(lockConnection, target.InitialCatalog, TimeProvider.System);
        }
    }

    /// <summary>
    /// Opens master after the server has refused the database. Azure SQL also refuses one that it is reconfiguring, so
    /// there the refusal is thrown on, to be retried, unless master shows that the database is missing.
    /// </summary>
    private SqlConnection OpenMasterAfter(SqlException refusal)
    {
        if (FabricService.IsAt(target.DataSource))
        {
            throw FabricService.Missing(Description);
        }

        SqlConnection master;
        try
        {
            master = OpenUnpooled("master");
        }
        catch (SqlException) when (ServerProduct.IsAzureAddress(target.DataSource))
        {
            // A user who exists only in the database cannot open master.
            throw Unreachable(refusal);
        }

        try
        {
            DetectProduct(master);
            if (IsFabric)
            {
                throw FabricService.Missing(Description);
            }

            if (product is { IsManaged: true } && Missing.IsListedIn(master))
            {
                throw Unreachable(refusal);
            }

            return master;
        }
        catch
        {
            master.Dispose();
            throw;
        }
    }

    private void DetectProduct(SqlConnection connection)
    {
        isBabelfish = Babelfish.Is(connection);
        IsFabric = !isBabelfish && (FabricService.IsAt(target.DataSource) || FabricService.Is(connection));
        if (!isBabelfish && !IsFabric)
        {
            product = ServerProduct.Of(connection);
            product.ThrowIfTooOld(target.DataSource);
        }
    }

    // The driver's own retry counts a missing database as transient, and would wait ten seconds for it.
    private SqlConnection OpenUnpooled(string database) =>
        OpenConnection(
            new SqlConnectionStringBuilder(target.ConnectionString)
            {
                InitialCatalog = database,
                Pooling = false,
                ConnectRetryCount = 0,
            }
        );

    private static SqlConnection OpenConnection(SqlConnectionStringBuilder settings)
    {
        var connection = new SqlConnection(settings.ConnectionString);
        try
        {
            connection.Open();
            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    private EngineException Unreachable(SqlException error)
    {
        var isUntrusted =
            error.Message.Contains("certificate", StringComparison.OrdinalIgnoreCase)
            || error.InnerException is AuthenticationException;
        var reason = isUntrusted
            ? "its certificate is not trusted. For a local server, add TrustServerCertificate=True."
            : $"{EngineException.Describe(error).TrimEnd('.')}. "
                + "Check that the server is up, and the connection string.";
        return new($"Cannot open {Description}: {reason}", error);
    }
}
