using Warehouse.Database;

namespace Warehouse.Transformer.Checks;

/// <summary>A check with the severity `holds` found rows, and so the transform was rolled back.</summary>
internal sealed class HeldException(IReadOnlyList<CheckResult> results, string message) : WarehouseException(message)
{
    /// <summary>The checks that found rows.</summary>
    public IReadOnlyList<CheckResult> Results => results;
}
