using Warehouse.Cli.Printing;
using Warehouse.Pipeline.Planning;

namespace Warehouse.Cli.Commands;

/// <summary>`warehouse transform --verify`: compares what is stored with a rebuild, and changes nothing.</summary>
internal static class RebuildVerification
{
    /// <param name="selection">The names that were given to `transform`. None means every table.</param>
    public static bool Run(Invocation invocation, IReadOnlyList<string> selection)
    {
        var verdict = invocation.Opener.Open(isReadOnly: true, workspace =>
            new RebuildVerifier(workspace).Verify(selection)
        );
        invocation.Terminal.Result("verify", verdict, PlanText.Of(verdict), isAskedFor: true);
        return invocation.Terminal.Errors(
            verdict.Differences.Select(table =>
                $"{table.Name} differs from a rebuild. `warehouse transform --full` rebuilds it."
            )
        );
    }
}
