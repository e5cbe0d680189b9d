using Warehouse.Pipeline;
using Warehouse.Transformer.UnitTests;

namespace Warehouse.Cli.Printing;

/// <summary>Words the results of unit tests: a line for each, the rows that differ, and a tally.</summary>
internal static class UnitTestText
{
    private const int MostRowsShown = 20;

    public static IEnumerable<string> Of(IReadOnlyList<UnitTestResult> results)
    {
        var passed = results.Count(result => result.IsPassed);
        return [.. results.SelectMany(Lines), $"Tests: {passed} passed, {results.Count - passed} failed."];
    }

    private static IEnumerable<string> Lines(UnitTestResult result)
    {
        if (result.IsPassed)
        {
            return [$"passed  {result.Name}"];
        }

        return
        [
            $"FAILED  {result.Name}",
            $"  {result.Error ?? $"{result.File}: {result.Description}".TrimEnd(':', ' ')}",
            .. Rows("Missing", result.Missing, result.Columns),
            .. Rows("Unexpected", result.Unexpected, result.Columns),
        ];
    }

    private static IEnumerable<string> Rows(string title, IReadOnlyList<TestRow> rows, IReadOnlyList<string> columns)
    {
        if (rows.Count == 0)
        {
            return [];
        }

        var cells = rows.Take(MostRowsShown)
            .Select(row => columns.Select(column => row.GetValueOrDefault(column, "(any)") ?? "NULL").ToList());
        var limit = rows.Count > MostRowsShown ? $", of which the first {MostRowsShown}" : "";
        return
        [
            $"  {title}, {Words.Count(rows.Count, "row")}{limit}:",
            .. TextTable.Lines(columns, cells, indent: "    "),
        ];
    }
}
