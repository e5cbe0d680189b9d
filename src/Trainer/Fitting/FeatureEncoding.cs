using Warehouse.Trainer.Data;
using Warehouse.Trainer.Learners;
using Warehouse.Trainer.Models;

namespace Warehouse.Trainer.Fitting;

/// <summary>Works out from the training rows how each feature is to be written into a learner's input vector.</summary>
internal static class FeatureEncoding
{
    private const int MostLabels = 500;
    private const int FewestLevels = 3;
    private const int MostLevels = 24;

    public static FeatureCoding[] Learn(ModelDefinition model, FeatureTable table, int[] rows, Learner learner)
    {
        var optional = model.OptionalFeatures();
        var names = model.AllFeatures().Select(feature => feature.Name);
        return
        [
            .. names.Zip(table.Features, (name, column) => Learn(name, column, rows, learner, optional.Contains(name))),
        ];
    }

    private static FeatureCoding Learn(string name, ValueColumn column, int[] rows, Learner learner, bool isOptional)
    {
        var known = rows.Select(row => column.Values[row]).Where(float.IsFinite);
        if (column.Labels is { } labels)
        {
            var commonest = known
                .CountBy(code => (int)code)
                .OrderByDescending(code => code.Value)
                .ThenBy(code => code.Key)
                .Take(MostLabels)
                .ToList();
            var hasOthers = isOptional || commonest.Sum(code => code.Value) < rows.Length;
            return new(name)
            {
                Labels = [.. commonest.Select(code => labels[code.Key])],
                HasOtherSlot = hasOthers && learner.NeedsSlotForEveryCategory,
            };
        }

        if (!learner.NeedsScaling)
        {
            return new(name);
        }

        var values = known.ToList();
        var levels = values.Distinct().Take(MostLevels + 1).Order().ToArray();

        // Through a log link, a count taken as it is would raise the prediction exponentially. Its logarithm raises it
        // in proportion.
        var scaling =
            learner.HasLogLink && values.TrueForAll(value => value >= 0) ? Scaling.OfLog(values) : Scaling.Of(values);
        var hasLevels = levels.Length is >= FewestLevels and <= MostLevels && levels.All(float.IsInteger);
        return new(name) { Scaling = scaling, Levels = hasLevels ? levels : [] };
    }
}
