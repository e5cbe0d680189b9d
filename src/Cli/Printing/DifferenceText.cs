using System.Globalization;
using Warehouse.Pipeline;
using Warehouse.Pipeline.Comparing;

namespace Warehouse.Cli.Printing;

/// <summary>Words how a table or view differs between two sides, each of which has a label of one word.</summary>
internal sealed class DifferenceText(string before, string after)
{
    private const string Indent = "  ";

    public IEnumerable<string> Of(ObjectDifference difference)
    {
        if (difference.IsSame)
        {
            return [$"{difference.Name} is the same: {Rows(difference.RowsAfter)}."];
        }

        var heading =
            $"{difference.Name}: {Rows(difference.RowsBefore)} {before}, {Rows(difference.RowsAfter)} {after}";
        return [heading, .. Details(difference).Select(line => Indent + line), .. Examples(difference)];
    }

    private static string Rows(long? rows) => rows is { } count ? Words.Count(count, "row") : "missing";

    private static string Number(double total) => total.ToString("#,0.#########", CultureInfo.InvariantCulture);

    private static IEnumerable<string> Listed(string label, IReadOnlyList<string> names) =>
        names.Count == 0 ? [] : [$"{label}: {string.Join(", ", names)}"];

    private IEnumerable<string> Details(ObjectDifference difference) =>
        [
            .. Listed($"Columns only {before}", difference.ColumnsRemoved),
            .. Listed($"Columns only {after}", difference.ColumnsAdded),
            .. Listed("Columns not compared", difference.ColumnsIgnored),
            .. RowCounts(difference),
            .. difference.Totals.Select(total =>
                $"Total of {total.Column}: {Number(total.Before)} {before}, {Number(total.After)} {after}"
            ),
        ];

    private IEnumerable<string> RowCounts(ObjectDifference difference)
    {
        if (difference.HasSameRows || difference.RowsBefore is null || difference.RowsAfter is null)
        {
            return [];
        }

        var changed = difference.Changed is { } count ? $", {Words.Number(count)} changed" : "";
        var onlyBefore = Words.Number(difference.OnlyBefore);
        return [$"Rows: {onlyBefore} only {before}, {Words.Number(difference.OnlyAfter)} only {after}{changed}"];
    }

    private IEnumerable<string> Examples(ObjectDifference difference) =>
        difference.Examples.Count == 0
            ? []
            : TextTable.Lines(["example", .. difference.Columns], difference.Examples.Select(Cells), Indent);

    private IReadOnlyList<string> Cells(ExampleRow row)
    {
        var side = row.Side == Side.Before ? before : after;
        return [row.IsChanged ? $"changed, {side}" : $"only {side}", .. row.Values.Select(value => value ?? "NULL")];
    }
}
