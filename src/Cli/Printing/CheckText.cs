using Warehouse.Transformer.Checks;

namespace Warehouse.Cli.Printing;

/// <summary>Words the tally of passed and failed checks.</summary>
internal static class CheckText
{
    public static string Summary(IReadOnlyList<CheckResult> results)
    {
        var passed = results.Count(result => !result.Warns && !result.Blocks);
        var warned = results.Count(result => result.Warns);
        var failed = results.Count(result => result.Blocks);
        return $"Checks: {passed} passed, {warned} warned, {failed} failed.";
    }
}
