namespace Warehouse.Trainer.Models;

/// <summary>Features that come from one place, and so matter, or go missing, together.</summary>
internal sealed record FeatureGroup
{
    public required string Group { get; init; }

    public IReadOnlyList<string> Numbers { get; init; } = [];

    /// <summary>Columns whose values are names, even if they are written as numbers.</summary>
    public IReadOnlyList<string> Categories { get; init; } = [];

    /// <summary>
    /// The model must cope without the group, so it is hidden from a share of the rows that the model learns from.
    /// </summary>
    public bool MayBeMissing { get; init; }

    public FeatureTiming Timing { get; init; }
}

/// <summary>What a feature holds in a row that lies whole weeks beyond the model's horizon.</summary>
internal enum FeatureTiming
{
    /// <summary>Its own value, which is known in advance, as the calendar is.</summary>
    Known,

    /// <summary>Its value that many weeks earlier, because it is made from what has happened.</summary>
    History,

    /// <summary>Its own value less that many weeks earlier. Within the horizon, that is no change.</summary>
    Change,
}

/// <summary>One column that a model learns from, and the group that it belongs to.</summary>
internal sealed record Feature(string Name, string Group, bool IsCategory, FeatureTiming Timing);
