using System.Text.RegularExpressions;
using Warehouse.Database.Embedded;
using Warehouse.Database.Fabric;
using Warehouse.Database.SqlServer;

namespace Warehouse.Database;

/// <summary>Chooses and opens the engine for the value of --db.</summary>
internal static partial class Engines
{
    /// <summary>
    /// Opens a connection string, of SQL Server or Fabric Warehouse, or else the path of a DuckDB file.
    /// </summary>
    public static IEngine Open(string target, EngineOptions options)
    {
        if (!IsConnectionString(target))
        {
            return EmbeddedEngine.Open(target, options);
        }

        var server = SqlServerEngine.Open(target, options);
        return server.IsFabric ? FabricEngine.Open(server, options) : server;
    }

    /// <summary>Which database a target names, fit to print, without opening it.</summary>
    public static string Describe(string target)
    {
        try
        {
            return IsConnectionString(target) ? SqlServerEngine.Describe(SqlServerEngine.Parse(target)) : target;
        }
        catch (UsageException)
        {
            return "a server";
        }
    }

    /// <summary>Whether a writer would make a new DuckDB file there.</summary>
    public static bool IsNewFile(string target) => !IsConnectionString(target) && !File.Exists(target);

    public static bool IsConnectionString(string target) => ConnectionKeyword().IsMatch(target);

    // This matches broadly, because a mistyped connection string must never become a file named after its password.
    [GeneratedRegex(
        @"(^|;)\s*(server|data source|addr(ess)?|host|database|initial catalog|user( id)?|uid|password|pwd)\s*=|;.*=",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex ConnectionKeyword();
}
