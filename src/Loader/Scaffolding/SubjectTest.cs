using Warehouse.Dialect;

namespace Warehouse.Loader.Scaffolding;

/// <summary>
/// Writes the first unit test of a new subject: its line view keeps one made-up row, and excludes an empty one.
/// </summary>
internal static class SubjectTest
{
    public static ProjectFile File(Subject subject)
    {
        var rule = subject.FirstRule();
        var values = rule.Columns.Select(column => $"\"{column.Name}\": {MadeUpValue(column.Type)}");
        return new(
            $"tests/{subject.Name}/{subject.Name}_rules.json",
            $$"""
            {
              "description": "An empty line is excluded as {{rule.Name}}, and a line with values is kept.",
              "of": "core.{{subject.Name}}_line",
              "given": {
                "staging.{{subject.Name}}": [
                  { "load_id": 1, "line_number": 2, {{string.Join(", ", values)}} },
                  { "load_id": 1, "line_number": 3 }
                ]
              },
              "expect": [
                { "line_number": 2, "exclusion": null },
                { "line_number": 3, "exclusion": "{{rule.Name}}" }
              ]
            }

            """
        );
    }

    private static string MadeUpValue(SqlType type) =>
        type switch
        {
            { IsTemporal: true } => "\"2024-01-01\"",
            { IsText: true } => "\"a\"",
            _ => "1",
        };
}
