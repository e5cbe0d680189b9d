using Warehouse.Trainer.Models;

namespace Warehouse.Trainer.Registry;

/// <summary>
/// The inputs of one attempt to train a model. They are noted before its view is read, so that a load that arrives
/// meanwhile causes another training.
/// </summary>
internal sealed record Attempt(ModelDefinition Model, string? InputVersion, IReadOnlyList<int> Loads)
{
    /// <summary>Null unless the model has <c>retrain_after</c>.</summary>
    public DataExtent? Extent { get; init; }
}
