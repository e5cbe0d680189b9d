using Warehouse.Pipeline.Lineage;

namespace Warehouse.Cli.Printing;

/// <summary>Draws lineage as two indented trees: what an item comes from, and what is built on it.</summary>
internal static class LineageText
{
    public static IEnumerable<string> Of(LineageResult lineage) =>
        [Describe(lineage.Item), .. Tree("Comes from", lineage.ComesFrom), .. Tree("Built on it", lineage.BuiltOnIt)];

    private static IEnumerable<string> Tree(string title, IReadOnlyList<LineageLine> lines) =>
        lines.Count == 0 ? ["", $"{title}: nothing."] : ["", $"{title}:", .. lines.Select(Line)];

    private static string Line(LineageLine line)
    {
        var indent = string.Concat(Enumerable.Repeat("| ", line.Depth - 1));
        return $"  {indent}{Describe(line.Item)}{(line.IsRepeated ? " ..." : "")}";
    }

    private static string Describe(LineageItem item)
    {
        var how = item.IsPassThrough switch
        {
            true => ", copied",
            false => ", computed",
            null => "",
        };
        var writer = item.IsPassThrough is not null && item.WrittenBy is { } procedure ? $" by {procedure}" : "";
        return $"{item.Name} ({item.Kind}{how}{writer})";
    }
}
