namespace Warehouse.Trainer.Models;

/// <summary>How much a model's data must change before a run trains it again. Either limit is enough.</summary>
internal sealed record RetrainRule
{
    /// <summary>The share by which the number of rows with a target has changed, such as 0.25.</summary>
    public required double Growth { get; init; }

    /// <summary>The days by which the newest row with a target has moved on.</summary>
    public required int Days { get; init; }
}
