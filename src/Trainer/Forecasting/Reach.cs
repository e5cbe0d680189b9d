using System.Globalization;
using Warehouse.Trainer.Data;
using Warehouse.Trainer.Models;

namespace Warehouse.Trainer.Forecasting;

/// <summary>How far one scoring goes, and why if that is less far than was asked.</summary>
/// <param name="AsOf">Null where it goes only one horizon from the end of the data.</param>
internal sealed record Reach(AsOf? AsOf, string? Obstacle = null, bool IsRefused = false)
{
    public static Reach Horizon { get; } = new(AsOf: null);

    /// <param name="coming">The view's own rows to score.</param>
    public static Reach Of(AsOf asOf, ModelDefinition model, FeatureTable coming)
    {
        if (model.ToScore is null || coming.Count == 0)
        {
            return Horizon;
        }

        var day = Text(asOf.Day.ToDateTime(TimeOnly.MinValue));
        if (!model.CrossesGaps)
        {
            var obstacle =
                $"It forecasts only from the end of its data, and not as of {day}, because it was trained with no "
                + "features of the timing history. If its definition has them now, train it again.";
            return asOf.Source == AsOfSource.Flag ? new(AsOf: null, obstacle) : Horizon;
        }

        var origins = ComingSpan.ByEntity(coming).Values.Select(span => span.Origin).ToList();
        var newest = origins.Max();
        if (newest < asOf.OldestOrigin)
        {
            var gapDays = asOf.Day.DayNumber - DateOnly.FromDateTime(newest).DayNumber;
            return Short(
                asOf,
                $"Its data ends at {Text(newest)}, {gapDays} days before {day}. A forecast crosses at most "
                    + $"{AsOf.LongestGapDays} days, the longest gap that a model learns and is tested on. "
                    + "Load newer files, or give an earlier date."
            );
        }

        if (origins.Min() >= asOf.Until)
        {
            return Short(asOf, $"Its data runs to {Text(newest)}, so the week after {day} has already happened.");
        }

        var ended = origins.Count(origin => origin < asOf.OldestOrigin);
        return ended > 0 && asOf.Source != AsOfSource.Clock
            ? new(
                asOf,
                $"The data of {ended} of its series ends over {AsOf.LongestGapDays} days before {day}, "
                    + "so their forecasts stop short."
            )
            : new(asOf);
    }

    private static Reach Short(AsOf asOf, string obstacle) =>
        asOf.Source == AsOfSource.Clock
            ? Horizon
            : new(AsOf: null, obstacle, IsRefused: asOf.Source == AsOfSource.Flag);

    private static string Text(DateTime time) => time.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
}
