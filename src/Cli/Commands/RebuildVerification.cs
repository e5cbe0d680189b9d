using Warehouse.Database;

namespace Warehouse.Cli.Commands;

/// <summary>`warehouse transform --verify`: compares what is stored with a rebuild, and changes nothing.</summary>
internal static class RebuildVerification
{
    /// <param name="selection">The names that were given to `transform`. None means every table.</param>
    public static bool Run(Invocation invocation, IReadOnlyList<string> selection) =>
        throw new UsageException("This option is not built yet.");
}
