using Warehouse.Database;

namespace Warehouse.Trainer;

internal static class LearnerCatalog
{
    public static IReadOnlyList<Learner> All { get; } = [new LightGbmLearner(), new FastTreeLearner()];

    public static string Names => string.Join(", ", All.Select(learner => learner.Name));

    public static Learner? Find(string name) => All.FirstOrDefault(learner => learner.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The learners to fit on this machine: the definition's, or the one asked for, with the definition's parameters if it has any.</summary>
    public static IReadOnlyList<LearnerEntry> Entries(ModelDefinition model, Learner? only, Feedback feedback)
    {
        IEnumerable<LearnerDefinition> wanted = only is null
            ? model.Learners
            : [model.Learners.FirstOrDefault(definition => Find(definition.Name) == only) ?? new LearnerDefinition(only.Name)];
        return [.. wanted.Select(definition => Entry(definition, feedback)).DistinctBy(entry => entry.Learner.Name)];
    }

    private static LearnerEntry Entry(LearnerDefinition definition, Feedback feedback)
    {
        var learner = Find(definition.Name)!;
        if (learner.StandIn() is { } standIn)
        {
            feedback.Note($"The native library of {learner.Name} does not load on this machine, so {standIn.Name} takes its place.");
            learner = standIn;
        }

        return new LearnerEntry(
            learner, learner.Parameters.ToDictionary(parameter => parameter.Name, parameter => definition.Parameters.GetValueOrDefault(parameter.Name, parameter.Default)));
    }
}
