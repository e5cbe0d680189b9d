using Warehouse.Database;
using Warehouse.Trainer.Learners.Perceptron;
using Warehouse.Trainer.Models;
using static Warehouse.Trainer.Learners.LinearLearner;

namespace Warehouse.Trainer.Learners;

/// <summary>Lists the learners, and works out which of them a training fits and with what settings.</summary>
internal static class LearnerCatalog
{
    public static IReadOnlyList<Learner> All { get; } =
    [
        new LightGbmLearner(),
        FastTreeLearner.Boosted,
        new TweedieLearner(),
        new ForestLearner(),
        FastTreeLearner.SingleTree,
        new PenalisedLearner("ridge", Penalty("l2", 1e-3, grid: [1e-3, 1e-2])),
        new PenalisedLearner("lasso", Penalty("l1", 1e-3, grid: [1e-3, 1e-2])),
        new PenalisedLearner("elastic_net", Penalty("l1", 1e-3), Penalty("l2", 1e-2)),
        new PoissonLearner(),
        new LogisticLearner(),
        new LogisticSgdLearner(),
        new PerceptronLearner(),
    ];

    public static string Names => string.Join(", ", All.Select(learner => learner.Name));

    public static Learner? Find(string name) =>
        All.FirstOrDefault(learner => learner.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The learner that the user named. An unknown name is wrong usage.</summary>
    public static Learner Get(string name)
    {
        var learner = Find(name);
        if (learner is null)
        {
            var suggestion = Suggestion.For(name, All.Select(known => known.Name));
            throw new UsageException($"There is no learner named '{name}'. The learners are {Names}.{suggestion}");
        }

        return learner;
    }

    public static LearnerEntry Defaults(Learner learner) =>
        new(learner, learner.Parameters.ToDictionary(parameter => parameter.Name, parameter => parameter.Default));

    /// <summary>For each learner to fit on this machine, the settings to try.</summary>
    public static List<List<LearnerEntry>> Entries(
        ModelDefinition model,
        Learner? only,
        bool isThorough,
        Feedback feedback
    )
    {
        var grids = new List<List<LearnerEntry>>();
        foreach (var learner in only is null ? Wanted(model, isThorough) : [only])
        {
            grids.Add(Grid(model, learner, isThorough, feedback));
        }

        // A learner that stands in for another may also be wanted for itself.
        return [.. grids.DistinctBy(grid => grid[0].Learner)];
    }

    /// <summary>A learner with the parameters that a definition gives it, and its defaults for the rest.</summary>
    public static LearnerEntry EntryOf(ModelDefinition model, LearnerDefinition definition, Feedback feedback) =>
        Grid(model with { Learners = [definition] }, Get(definition.Name), isThorough: false, feedback)[0];

    private static IEnumerable<Learner> Wanted(ModelDefinition model, bool isThorough)
    {
        if (isThorough)
        {
            return All.Where(learner => learner.Suits(model));
        }

        if (model.Learners is not null)
        {
            return model.Learners.Select(definition => Get(definition.Name));
        }

        var linear = model.IsClassification ? "logistic" : "ridge";
        return [Get(linear), Get("lightgbm")];
    }

    /// <summary>Every combination of the values to try for a learner's parameters.</summary>
    private static List<LearnerEntry> Grid(ModelDefinition model, Learner learner, bool isThorough, Feedback feedback)
    {
        var definition = model.Learners?.FirstOrDefault(definition => Find(definition.Name) == learner)
            ?? new(learner.Name);
        var grids = model.Grids.FirstOrDefault(grid => Find(grid.Key) == learner).Value;
        if (learner.StandIn() is { } standIn)
        {
            feedback.Note(
                $"The native library of {learner.Name} does not load on this machine, "
                    + $"so {standIn.Name} takes its place."
            );
            learner = standIn;
        }

        List<LearnerEntry> entries = [Defaults(learner)];
        foreach (var parameter in learner.Parameters)
        {
            var values = ValuesOf(parameter);
            entries = [.. entries.SelectMany(entry => values.Select(value => entry.With(parameter.Name, value)))];
        }

        return entries;

        IReadOnlyList<double> ValuesOf(Parameter parameter)
        {
            if (isThorough && grids?.GetValueOrDefault(parameter.Name) is { } definedGrid)
            {
                return definedGrid;
            }

            if (definition.Parameters.TryGetValue(parameter.Name, out var definedValue))
            {
                return [definedValue];
            }

            return isThorough && parameter.Grid.Length > 0 ? parameter.Grid : [parameter.Default];
        }
    }
}
