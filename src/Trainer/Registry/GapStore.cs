using System.Text.Json;
using Warehouse.Database;
using Warehouse.Trainer.Fitting;
using Warehouse.Trainer.Forecasting;

namespace Warehouse.Trainer.Registry;

/// <summary>Keeps a training's fit for gaps, its intervals by lead, and its backtest by lead and level.</summary>
internal sealed class GapStore(ISession session)
{
    public void Save(int trainingId, Backtest backtest, GapModel? gap)
    {
        session.Insert(
            "ml.lead_score",
            ["training_id", "lead_hours", "learner", "is_baseline", "row_count", "rmse", "mae"],
            backtest.Scores.Select(score =>
                new object?[]
                {
                    trainingId,
                    score.LeadHours,
                    score.Learner,
                    score.IsBaseline,
                    score.Rows,
                    score.Rmse,
                    score.Mae,
                }
            )
        );
        session.Insert(
            "ml.coverage",
            ["training_id", "grain", "lead_hours", "level_from", "row_count", "rows_below", "rows_above"],
            backtest.Coverage.Select(cell =>
                new object?[]
                {
                    trainingId,
                    NameOf(cell.Grain),
                    cell.LeadHours,
                    cell.LevelFrom,
                    cell.Rows,
                    cell.Below,
                    cell.Above,
                }
            )
        );
        if (gap is not null)
        {
            object?[] row =
            [
                trainingId,
                gap.Fit is null ? null : ModelBytes.Of(gap.Fit),
                JsonSerializer.Serialize(gap.Intervals),
            ];
            session.Insert("ml.gap_model", ["training_id", "model_bytes", "intervals"], [row]);
        }
    }

    public GapModel Load(int trainingId, Func<byte[], FittedModel> unpack)
    {
        var row = session.Scalar<Row>(
            "SELECT model_bytes, intervals FROM ml.gap_model WHERE training_id = @trainingId;",
            new { trainingId }
        ) ?? throw new WarehouseException($"ml.gap_model has no row for training {trainingId}.");
        return new(
            row.ModelBytes is null ? null : unpack(row.ModelBytes),
            JsonSerializer.Deserialize<LeadIntervals>(row.Intervals)!
        );
    }

    private static string NameOf(Grain grain) => JsonNamingPolicy.SnakeCaseLower.ConvertName(grain.ToString());

    private sealed record Row(byte[]? ModelBytes, string Intervals);
}
