using Warehouse.Trainer.Fitting;

namespace Warehouse.Trainer.Forecasting;

/// <summary>What a training adds so that it can forecast beyond its horizon.</summary>
/// <param name="Fit">Fitted on stale features. Null where the history was too short for that.</param>
internal sealed record GapModel(FittedModel? Fit, LeadIntervals Intervals);
