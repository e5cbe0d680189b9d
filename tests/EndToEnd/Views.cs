using Warehouse.Dialect;
using Warehouse.Pipeline.Verifying;

namespace Warehouse.EndToEnd;

/// <summary>Reads whole views and compares them, whatever the order of their rows.</summary>
internal static class Views
{
    /// <summary>Leaves out the record of runs, which no two warehouses share.</summary>
    public static string[] Named(TestWarehouse warehouse, params string[] patterns) =>
        [
            .. patterns
                .SelectMany(pattern =>
                    warehouse.Rows(
                        "SELECT name FROM meta.transform WHERE kind = 'view' AND name LIKE @pattern ORDER BY name",
                        new { pattern }
                    )
                )
                .Where(view => view != "answers.runs"),
        ];

    public static string[] Answers(TestWarehouse warehouse) => Named(warehouse, "answers.%");

    public static Dictionary<string, string[]> Read(TestWarehouse warehouse, IEnumerable<string> views) =>
        views.ToDictionary(view => view, view => warehouse.Rows(Query(warehouse, view)));

    /// <summary>Leaves out surrogate keys and the times of runs, which follow the order of work, not the data.</summary>
    public static string Query(TestWarehouse warehouse, string view)
    {
        var columns = warehouse
            .Session.Describe(ObjectName.Parse(view))
            .Select(column => column.Name)
            .Where(name =>
                !name.EndsWith("_key", StringComparison.Ordinal)
                && !name.Contains("loaded_at", StringComparison.Ordinal)
                && !name.EndsWith("_at_utc", StringComparison.Ordinal)
            );
        return $"SELECT {string.Join(", ", columns.Select(ObjectName.Quote))} FROM {view}";
    }

    public static void AssertSame(Dictionary<string, string[]> expected, Dictionary<string, string[]> actual)
    {
        var differences = Differences(expected, actual);
        Assert.True(differences.Count == 0, string.Join('\n', differences));
    }

    /// <summary>Describes the first difference in each view that has one.</summary>
    public static List<string> Differences(Dictionary<string, string[]> expected, Dictionary<string, string[]> actual)
    {
        Assert.Equal(expected.Keys.Order(), actual.Keys.Order());
        return [.. expected.Keys.Select(view => FirstDifference(view, expected[view], actual[view])).OfType<string>()];
    }

    private static string FirstDifference(string view, string[] expected, string[] actual) =>
        RowComparison.FirstDifference(expected, actual) is { } difference ? $"{view}: {difference}." : null;
}
