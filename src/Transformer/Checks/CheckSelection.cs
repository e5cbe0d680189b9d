using Warehouse.Database;
using Warehouse.Database.DefinitionFiles;

namespace Warehouse.Transformer.Checks;

/// <summary>Finds the checks that a user names: by `folder/name`, by name alone, or all those of a folder.</summary>
internal static class CheckSelection
{
    /// <param name="names">None means every check.</param>
    public static List<Check> Of(Definitions definitions, IReadOnlyList<string> names)
    {
        var checks = definitions.In("checks").Select(Check.Parse).ToList();
        foreach (var name in names.Where(name => !checks.Exists(check => IsCalled(check, name))))
        {
            var suggestion = Suggestion.For(name, checks.SelectMany(NamesOf));
            throw new UsageException($"There is no check called {name}.{suggestion}");
        }

        return names.Count == 0 ? checks : checks.FindAll(check => names.Any(name => IsCalled(check, name)));
    }

    private static bool IsCalled(Check check, string name) =>
        NamesOf(check).Contains(name, StringComparer.OrdinalIgnoreCase);

    private static string[] NamesOf(Check check) => [.. check.Name.Split('/'), check.Name];
}
