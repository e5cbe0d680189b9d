using System.Globalization;
using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Trainer.Data;
using Warehouse.Trainer.Models;

namespace Warehouse.Trainer.Registry;

/// <summary>What a training is made from, as far as <c>retrain_after</c> looks.</summary>
/// <param name="DesignVersion">Changes with the model's definition and with the SQL behind its view.</param>
/// <param name="ViewRows">The rows that have a target.</param>
/// <param name="DataUntil">The time of the newest of them.</param>
internal sealed record DataExtent(string? DesignVersion, long? ViewRows, DateTime? DataUntil);

/// <summary>Decides whether a model with <c>retrain_after</c> has enough new data to be trained again.</summary>
internal sealed class Retraining(ISession session, ModelDefinition model)
{
    public DataExtent Measure()
    {
        var query = new FeatureQuery(session, model);
        return session.Scalar<DataExtent>(
            $"""
            SELECT @design AS design_version, COUNT_BIG(*) AS view_rows, MAX({query.Time}) AS data_until
            {query.Known(isFrom: false)};
            """,
            new { design = DefinitionFile.Hash(ViewVersion() + model.File.Checksum) }
        )!;
    }

    /// <summary>
    /// The result that says why the newest training stands, or null if another is due. A training that did not beat its
    /// baselines stands too, or every run would repeat it.
    /// </summary>
    public TrainResult? Postpone(RetrainRule rule, DataExtent now)
    {
        var then = session.Scalar<DataExtent>(
            """
            SELECT TOP (1) design_version, view_rows, data_until
            FROM ml.training
            WHERE model = @Name AND outcome = 'trained'
            ORDER BY training_id DESC;
            """,
            new { model.Name }
        );
        if (then?.DesignVersion != now.DesignVersion || now.DataUntil is null)
        {
            return null;
        }

        var growth = Math.Abs(((double)now.ViewRows!.Value / then!.ViewRows!.Value) - 1);
        var days = (now.DataUntil.Value - then.DataUntil!.Value).TotalDays;
        var hasLostItsNewestRows = days < 0;
        if (growth >= rule.Growth || days >= rule.Days || hasLostItsNewestRows)
        {
            return null;
        }

        var message = string.Create(
            CultureInfo.InvariantCulture,
            $"Its data has changed by {growth:0%} and moved on {days:0.0} days, "
                + $"and a run trains it again at {rule.Growth:0%} or {rule.Days} days."
        );
        return new TrainResult(model.Name, TrainOutcome.Postponed, message);
    }

    /// <summary>Changes with the view, the views that it names, and the procedures that fill its tables.</summary>
    private string ViewVersion()
    {
        var versions = session.Query<string>(
            """
            SELECT COALESCE(built_version, checksum)
            FROM meta.transform
            WHERE name = @View
                OR name IN (SELECT object_name FROM meta.transform_dependency WHERE transform = @View)
                OR name IN (
                    SELECT writer.transform
                    FROM meta.transform_dependency AS input
                    JOIN meta.transform_dependency AS writer ON writer.object_name = input.object_name
                    WHERE input.transform = @View AND writer.is_written = 1
                );
            """,
            new { model.View }
        );
        return string.Concat(versions.Order(StringComparer.Ordinal));
    }
}
