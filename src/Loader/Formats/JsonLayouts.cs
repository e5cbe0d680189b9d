using Warehouse.Loader.Formats.Nested;
using Warehouse.Loader.Inputs;

namespace Warehouse.Loader.Formats;

/// <summary>
/// Tells how a JSON file holds its table, and opens the reader for that: one object a row, one array a column, or an
/// array of rows inside one document.
/// </summary>
internal static class JsonLayouts
{
    /// <summary>Matching a header is slow, so only the largest of a document's arrays are tried.</summary>
    private const int MostTablesTried = 50;

    /// <param name="screen">Sees a file that is one document before its rows are chosen, and may refuse it.</param>
    public static IRecordReader Open(PeekedStream text, HeaderScore score, Action<JsonOutline>? screen)
    {
        var outline = text.IsWhole ? JsonOutline.TryRead(text.Head) : null;
        if (outline is not null)
        {
            screen?.Invoke(outline);
            return TryOpenNested(outline, score)
                ?? JsonObjects.TryOpen(text, score)
                ?? (IRecordReader)JsonColumns.Open(text.Head, score);
        }

        if (JsonObjects.TryOpen(text, score) is { } objects)
        {
            return objects;
        }

        var document = JsonColumns.ReadAll(text);
        outline = JsonOutline.TryRead(document);
        if (outline is null)
        {
            return JsonColumns.Open(document, score);
        }

        screen?.Invoke(outline);
        return TryOpenNested(outline, score) ?? (IRecordReader)JsonColumns.Open(document, score);
    }

    /// <summary>
    /// The array that fits a source best, or else the largest. Null if the document is better read in another way.
    /// </summary>
    private static NestedRecords? TryOpenNested(JsonOutline outline, HeaderScore score)
    {
        var arrays = outline
            .Tables.Where(table => table.Keys.Count > 0)
            .OrderByDescending(table => table.ValueCount)
            .Take(MostTablesTried)
            .Select(table => new NestedRecords(outline, table))
            .ToList();
        if (arrays is not [var largest, ..])
        {
            return null;
        }

        var otherFit = OtherHeaders(outline).Max(header => ColumnsFitted(header, score));
        var best = arrays.MaxBy(array => ColumnsFitted(array.Header, score))!;
        if (ColumnsFitted(best.Header, score) > otherFit)
        {
            return best;
        }

        var isMostlyColumns = outline.ColumnArrays.Sum(column => column.ValueCount) > largest.ValueCount;
        return otherFit > 0 || isMostlyColumns ? null : largest;
    }

    /// <summary>The headers of the document as one row, and as arrays by column.</summary>
    private static IEnumerable<FileColumn[]> OtherHeaders(JsonOutline outline) =>
        outline
            .ColumnArrays.GroupBy(column => column.Parent, column => column.Name)
            .Take(MostTablesTried)
            .Prepend<IEnumerable<string>>(outline.TopKeys)
            .Select(names => names.Take(Limits.Columns).Select(name => new FileColumn(name)).ToArray());

    private static int ColumnsFitted(IReadOnlyList<FileColumn> header, HeaderScore score) =>
        score(header) is (true, var bound) ? bound : 0;
}
