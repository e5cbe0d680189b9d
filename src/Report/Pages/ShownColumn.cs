using Warehouse.Dialect;

namespace Warehouse.Report.Pages;

/// <summary>
/// How a page shows a view's column: its title, the format of its values, and their labels and colours.
/// </summary>
internal sealed record ShownColumn(
    string Name,
    string Title,
    ValueFormat Format,
    IReadOnlyList<KeyValuePair<string, string>> Labels,
    IReadOnlyDictionary<string, Colour>? Colours
)
{
    private static readonly Dictionary<string, string> BitLabels = new() { ["0"] = "No", ["1"] = "Yes" };

    /// <summary>How the browser combines its values in a summed chart. With none, it groups by the column.</summary>
    public Total? Total { get; init; }

    /// <summary>For a mean, the hidden column with each row's weight.</summary>
    public string? Weight { get; init; }

    /// <summary>For a mean, the hidden column with each row's numerator, if the page names one.</summary>
    public string? Numerator { get; init; }

    /// <summary>The page that each value links to.</summary>
    public string? Page { get; init; }

    /// <summary>It serves to narrow, combine or order the rows, and the reader does not see it.</summary>
    public bool IsHidden { get; init; }

    /// <summary>Takes what the page says of the column, and the rest from the column's name and type.</summary>
    public static ShownColumn Of(Column column, PageDefinition page)
    {
        var given = page.ColumnNamed(column.Name);
        var defaultTitle = char.ToUpperInvariant(column.Name[0]) + column.Name[1..].Replace('_', ' ');
        var defaultFormat = given.Labels is null ? FormatOf(column.Type) : ValueFormat.Text;
        var defaultLabels = column.Type.Kind == SqlKind.Bit ? BitLabels : [];
        return new ShownColumn(
            column.Name,
            given.Title ?? defaultTitle,
            given.Format ?? defaultFormat,
            [.. given.Labels ?? defaultLabels],
            given.Colours
        )
        {
            Page = given.Page,
        };
    }

    public static ShownColumn Hidden(string name, Total? total = null) =>
        new(name, name, ValueFormat.Text, [], null) { Total = total, IsHidden = true };

    private static ValueFormat FormatOf(SqlType type) =>
        type switch
        {
            { IsInteger: true } => ValueFormat.Whole,
            { Kind: SqlKind.Date } => ValueFormat.Day,
            { Kind: SqlKind.SmallDateTime or SqlKind.DateTime or SqlKind.DateTime2 } => ValueFormat.Time,
            { IsNumber: true, Kind: not SqlKind.Bit } => ValueFormat.Number,
            _ => ValueFormat.Text,
        };
}
