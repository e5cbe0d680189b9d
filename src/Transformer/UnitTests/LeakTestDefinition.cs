using Warehouse.Dialect;

namespace Warehouse.Transformer.UnitTests;

/// <summary>A test that a model's features do not see inside its horizon, as its JSON file defines it.</summary>
internal sealed record LeakTestDefinition
{
    public string Description { get; init; } = "";

    public required string Model { get; init; }

    public required LeakRows Leak { get; init; }
}

/// <summary>The table that a leak test fills with made-up series, and what its columns are.</summary>
internal sealed record LeakRows
{
    public required string Table { get; init; }

    public required string Time { get; init; }

    public string? Entity { get; init; }

    /// <summary>The columns that are known in advance. All others are changed.</summary>
    public IReadOnlyList<string> Known { get; init; } = [];

    public required int StepHours { get; init; }

    /// <summary>The start of a step, from which values are first changed.</summary>
    public required string From { get; init; }
}

/// <summary>What a leak test needs of a model's definition.</summary>
/// <param name="Inputs">The view's columns that features and baselines read.</param>
internal sealed record ModelOutline(
    ObjectName View,
    string Time,
    string? Entity,
    string Target,
    TimeSpan Horizon,
    IReadOnlyList<string> Inputs
);
