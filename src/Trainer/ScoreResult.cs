using Warehouse.Trainer.Scoring;

namespace Warehouse.Trainer;

internal enum ScoreOutcome
{
    Scored,
    Unchanged,
    Failed,

    /// <summary>Its data ends too long before the date that was asked for, or after it. Nothing was stored.</summary>
    OutOfReach,
}

/// <summary>What became of one model in a scoring: how many rows it predicted, and for which times.</summary>
internal sealed record ScoreResult(
    string Model,
    ScoreOutcome Outcome,
    long Rows = 0,
    DateTime? From = null,
    DateTime? Until = null,
    string? Message = null
)
{
    /// <summary>Null where it forecast only one horizon from the end of the data.</summary>
    public DateOnly? AsOf { get; init; }

    public static ScoreResult Of(string model, Forecast forecast)
    {
        var rows = forecast.Rows;
        var result = new ScoreResult(model, ScoreOutcome.Scored) { AsOf = forecast.AsOf };
        return rows.Count == 0 ? result : result with { Rows = rows.Count, From = rows[0].Time, Until = rows[^1].Time };
    }
}
