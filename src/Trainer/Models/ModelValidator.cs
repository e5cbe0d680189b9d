using System.Globalization;
using Warehouse.Database.DefinitionFiles;
using Warehouse.Trainer.Evaluation;
using Warehouse.Trainer.Learners;

namespace Warehouse.Trainer.Models;

/// <summary>
/// Checks all of a model definition that can be checked without a database. It throws at the first mistake, naming the
/// file, the key and what was expected.
/// </summary>
internal sealed class ModelValidator(ModelDefinition model)
{
    private const int LongestName = 100;
    private const int LongestHorizonHours = 100_000;
    private const int MostKeptDays = 10_000;

    private static readonly StringComparer IgnoringCase = StringComparer.OrdinalIgnoreCase;

    public void Validate()
    {
        CheckForNulls();
        Require(
            model.HorizonHours is >= 0 and <= LongestHorizonHours,
            "horizon_hours",
            $"expected 0 to {LongestHorizonHours}"
        );
        var metrics = Metric.All.Where(metric => metric.Task == model.Task).Select(metric => metric.Name);
        Require(Metric.Of(model) is not null, "metric", ExpectedOneOf(metrics));
        CheckFeatures();
        Require(model.Baselines.Count > 0, "baselines", "expected at least one");
        Require(model.Learners is null || model.Learners.Count > 0, "learners", "expected at least one");
        CheckBaselines();
        CheckLearners();
        CheckGrids();
        CheckGap();
        CheckUpkeep();
    }

    private static string ExpectedOneOf(IEnumerable<string> names) => $"expected one of {string.Join(", ", names)}";

    private void CheckForNulls()
    {
        const string expected = "expected no null in a list";
        object?[] items = [.. model.Features, .. model.Baselines, .. model.Learners ?? [], .. model.Grids.Values];
        Require(items.All(item => item is not null), "$", expected);
        var columns = model.Features.SelectMany(group => group.Numbers.Concat(group.Categories));
        Require(columns.All(column => column is not null), "$", expected);
    }

    private void CheckFeatures()
    {
        var features = model.AllFeatures();
        var names = features.Select(feature => feature.Name).ToHashSet(IgnoringCase);
        Require(
            names.Count > 0 && names.Count == features.Count,
            "features",
            "expected at least one column, and none of them twice"
        );
        Require(
            !names.Contains(model.Target),
            "features",
            $"'{model.Target}' is the target, so it cannot be a feature"
        );
        if (model.RelativeTo is not null)
        {
            var isNumber = features.Any(feature => feature.Name == model.RelativeTo && !feature.IsCategory);
            Require(
                isNumber && !model.IsClassification,
                "relative_to",
                "expected one of the numbers among a regression's features"
            );
        }
    }

    private void CheckBaselines()
    {
        var takenNames = LearnerCatalog.All.Select(learner => learner.Name).ToHashSet(IgnoringCase);
        foreach (var (index, baseline) in model.Baselines.Index())
        {
            var key = $"baselines[{index}]";
            var isNewName = takenNames.Add(baseline.Name.TrimEnd());
            Require(
                isNewName && baseline.Name.Length is > 0 and <= LongestName,
                $"{key}.name",
                $"expected a name of up to {LongestName} characters that no learner or other baseline has"
            );

            object?[] methods = [baseline.Column, baseline.LeastSquaresOn, baseline.MeanBy, baseline.MedianBy];
            Require(
                methods.Count(method => method is not null) == 1,
                key,
                "expected one of column, least_squares_on, mean_by and median_by"
            );
            Require(
                !baseline.Columns.Contains(model.Target, IgnoringCase),
                key,
                $"'{model.Target}' is the target, so a baseline cannot use it"
            );
        }
    }

    private void CheckLearners()
    {
        foreach (var (index, definition) in (model.Learners ?? []).Index())
        {
            CheckLearner($"learners[{index}]", definition);
        }
    }

    private void CheckLearner(string key, LearnerDefinition definition)
    {
        var learner = CheckLearnerName($"{key}.name", definition.Name);
        foreach (var (name, value) in definition.Parameters)
        {
            CheckParameter($"{key}.parameters.{name}", learner, name, [value]);
        }
    }

    private void CheckGap()
    {
        var changes = model.Features.Where(group => group.Timing == FeatureTiming.Change).ToList();
        if (!model.CrossesGaps)
        {
            const string expected = "expected a group of features with the timing history as well";
            Require(changes.Count == 0, "features", expected);
            Require(model.GapLearner is null, "gap_learner", expected);
            return;
        }

        Require(
            !model.IsClassification && model.ToScore is not null && model.HorizonHours > 0,
            "features",
            "the timing history is for a regression that has to_score and horizon_hours"
        );
        Require(
            changes.TrueForAll(group => group.Categories.Count == 0)
                && !model.ChangingColumns().Contains(model.Target, IgnoringCase),
            "features",
            "expected only numbers, and not the target, in a group with the timing change"
        );
        if (model.GapLearner is not null)
        {
            CheckLearner("gap_learner", model.GapLearner);
        }
    }

    private void CheckUpkeep()
    {
        if (model.RetrainAfter is { } rule)
        {
            Require(rule.Growth > 0, "retrain_after.growth", "expected a share above 0, such as 0.25");
            Require(rule.Days > 0, "retrain_after.days", "expected 1 or more");
        }

        if (model.KeepForecastDays is { } days)
        {
            Require(days is >= 0 and <= MostKeptDays, "keep_forecast_days", $"expected 0 to {MostKeptDays}");
            Require(model.ToScore is not null, "keep_forecast_days", "it is for a model that has to_score");
        }
    }

    private void CheckGrids()
    {
        foreach (var (learnerName, grid) in model.Grids)
        {
            var learner = CheckLearnerName($"grids.{learnerName}", learnerName);
            foreach (var (name, values) in grid)
            {
                CheckParameter($"grids.{learnerName}.{name}", learner, name, values);
            }
        }
    }

    private Learner CheckLearnerName(string key, string name)
    {
        var learner = LearnerCatalog.Find(name);
        var isRepeated = model.Learners?.Count(other => IgnoringCase.Equals(other.Name, name)) > 1;
        if (learner is null || !learner.Suits(model) || isRepeated)
        {
            var suitable = LearnerCatalog.All.Where(known => known.Suits(model)).Select(known => known.Name);
            throw model.File.Mistake(key, $"{ExpectedOneOf(suitable)}, each at most once");
        }

        return learner;
    }

    private void CheckParameter(string key, Learner learner, string name, IReadOnlyList<double>? values)
    {
        var parameter = learner.Parameters.FirstOrDefault(known => known.Name == name);
        if (parameter is null)
        {
            throw model.File.Mistake(key, ExpectedOneOf(learner.Parameters.Select(known => known.Name)));
        }

        bool IsInRange(double value) => value >= parameter.Least && value <= parameter.Most;
        Require(
            values is { Count: > 0 } && values.All(IsInRange),
            key,
            string.Create(CultureInfo.InvariantCulture, $"expected {parameter.Least} to {parameter.Most}")
        );
    }

    private void Require(bool isMet, string key, string expected)
    {
        if (!isMet)
        {
            throw model.File.Mistake(key, expected);
        }
    }
}
