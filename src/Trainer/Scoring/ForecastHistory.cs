using System.Security.Cryptography;
using Warehouse.Database;
using Warehouse.Trainer.Models;

namespace Warehouse.Trainer.Scoring;

/// <summary>
/// Appends one model's forecasts to ml.scoring, ml.forecast and ml.forecast_day, where they are never rewritten.
/// </summary>
internal sealed class ForecastHistory(ISession session, ServingModel serving)
{
    private static readonly string[] EstimateColumns = ["predicted", "lower_bound", "upper_bound", "conditions"];

    /// <summary>Two forecasts have one digest if one training made them for one day, with the same rows.</summary>
    public string DigestOf(Forecast forecast)
    {
        using var hash = SHA256.Create();
        using (var hashing = new CryptoStream(Stream.Null, hash, CryptoStreamMode.Write))
        using (var writer = new BinaryWriter(new BufferedStream(hashing)))
        {
            writer.Write(serving.TrainingId);
            writer.Write(forecast.AsOf?.DayNumber ?? 0);
            foreach (var row in forecast.Rows)
            {
                Write(writer, row);
            }

            foreach (var day in forecast.Days)
            {
                writer.Write(day.IsTotal);
                Write(writer, new ForecastRow(day.Entity, day.Day, day.LeadHours, day.Estimate, day.Conditions));
            }
        }

        return Convert.ToHexStringLower(hash.Hash!);
    }

    /// <summary>The id of the model's newest scoring if it has this digest, or else null.</summary>
    public int? NewestWith(string digest) =>
        session.Scalar<int?>(
            """
            SELECT MAX(scoring_id)
            FROM ml.scoring
            WHERE digest = @digest AND scoring_id = (SELECT MAX(scoring_id) FROM ml.prediction WHERE model = @Model);
            """,
            new { serving.Model, digest }
        );

    public void Append(int scoringId, string digest, Forecast forecast, ModelDefinition model)
    {
        var asOf = forecast.AsOf?.ToDateTime(TimeOnly.MinValue);
        int? horizonHours = model.CrossesGaps ? model.HorizonHours : null;
        session.Insert(
            "ml.scoring",
            ["scoring_id", "model", "training_id", "as_of", "made_at", "digest", "horizon_hours"],
            [
                [scoringId, serving.Model, serving.TrainingId, asOf, DateTime.UtcNow, digest, horizonHours],
            ]
        );
        session.Insert(
            "ml.forecast",
            ["scoring_id", "entity", "predicted_for", "lead_hours", .. EstimateColumns],
            forecast.Rows.Select(row =>
                new object?[]
                {
                    scoringId,
                    row.Entity,
                    row.Time,
                    row.LeadHours,
                    row.Estimate.Predicted,
                    row.Estimate.Lower,
                    row.Estimate.Upper,
                    row.Conditions,
                }
            )
        );
        session.Insert(
            "ml.forecast_day",
            ["scoring_id", "is_total", "entity", "calendar_on", "lead_hours", .. EstimateColumns],
            forecast.Days.Select(day =>
                new object?[]
                {
                    scoringId,
                    day.IsTotal,
                    day.Entity,
                    day.Day,
                    day.LeadHours,
                    day.Estimate.Predicted,
                    day.Estimate.Lower,
                    day.Estimate.Upper,
                    day.Conditions,
                }
            )
        );
    }

    private static void Write(BinaryWriter writer, ForecastRow row)
    {
        writer.Write(row.Entity ?? "");
        writer.Write(row.Time.Ticks);
        writer.Write(row.LeadHours);
        writer.Write(row.Estimate.Predicted);
        writer.Write(row.Estimate.Lower ?? float.NaN);
        writer.Write(row.Estimate.Upper ?? float.NaN);
        writer.Write(row.Conditions ?? "");
    }
}
