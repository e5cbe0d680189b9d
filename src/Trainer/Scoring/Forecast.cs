using Warehouse.Trainer.Evaluation;

namespace Warehouse.Trainer.Scoring;

/// <summary>A prediction and its 90% interval. A probability has no interval.</summary>
internal readonly record struct Estimate(float Predicted, float? Lower, float? Upper)
{
    public static Estimate Of(float predicted, Interval? interval)
    {
        var bounds = interval?.Around(predicted);
        return new(predicted, bounds?.Lower, bounds?.Upper);
    }
}

/// <summary>The prediction for one entity and time.</summary>
/// <param name="LeadHours">From the end of the entity's data to the end of this row's step.</param>
/// <param name="Conditions">The value of the model's <c>conditions</c> column.</param>
internal sealed record ForecastRow(string? Entity, DateTime Time, int LeadHours, Estimate Estimate, string? Conditions);

/// <summary>The predicted sum over a whole day, for one entity or for a total of entities.</summary>
/// <param name="Entity">For a total, the value of the model's <c>total_by</c> column.</param>
internal sealed record ForecastDay(
    bool IsTotal,
    string? Entity,
    DateTime Day,
    int LeadHours,
    Estimate Estimate,
    string? Conditions
);

/// <summary>All that one scoring of one model predicts, in order of time.</summary>
/// <param name="AsOf">Null where it was made for the end of the data.</param>
internal sealed record Forecast(IReadOnlyList<ForecastRow> Rows, IReadOnlyList<ForecastDay> Days, DateOnly? AsOf);
