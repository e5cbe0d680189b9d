namespace Warehouse.Report.Pages;

/// <summary>One page of the report, as a file of db/reports declares it. docs/report.md explains each key.</summary>
internal sealed record PageDefinition
{
    public required string Title { get; init; }

    public string? Description { get; init; }

    public int Order { get; init; } = 50;

    public string? Credit { get; init; }

    /// <summary>How to show a column of that name, in any of the page's views.</summary>
    public IReadOnlyDictionary<string, ColumnDefinition> Columns { get; init; } =
        new Dictionary<string, ColumnDefinition>();

    /// <summary>The columns that date a row. A chart's period goes by the first of them that its view has.</summary>
    public IReadOnlyList<string> Period { get; init; } = [];

    public IReadOnlyList<FilterDefinition> Filters { get; init; } = [];

    /// <summary>The page needs the database behind it, so `serve` shows it and the file does not.</summary>
    public bool IsLiveOnly { get; init; }

    public IReadOnlyList<FigureDefinition> Figures { get; init; } = [];

    public required IReadOnlyList<ChartDefinition> Charts { get; init; }

    public ColumnDefinition ColumnNamed(string name) =>
        Columns.FirstOrDefault(entry => entry.Key.Equals(name, StringComparison.OrdinalIgnoreCase)).Value ?? new();
}

/// <summary>A column by which the reader narrows every chart whose view has it.</summary>
internal sealed record FilterDefinition
{
    public required string Column { get; init; }

    /// <summary>What other views call the column. Only live pages narrow by these.</summary>
    public IReadOnlyList<string> OtherNames { get; init; } = [];

    /// <summary>The view whose values of the column are the choices.</summary>
    public required string View { get; init; }

    /// <summary>A number. The choice with its highest value comes first.</summary>
    public string? Highest { get; init; }

    /// <summary>One value is always chosen, because the rows of different values cannot be combined.</summary>
    public bool IsRequired { get; init; }

    /// <summary>It has too many values for the file to hold the rows of each.</summary>
    public bool IsLiveOnly { get; init; }
}

internal sealed record ColumnDefinition
{
    public string? Title { get; init; }

    public ValueFormat? Format { get; init; }

    /// <summary>Words for values, in the order to show them.</summary>
    public IReadOnlyDictionary<string, string>? Labels { get; init; }

    public IReadOnlyDictionary<string, Colour>? Colours { get; init; }

    /// <summary>How a summed chart combines the column's values. With none, it groups by the column.</summary>
    public Total? Total { get; init; }

    /// <summary>For a mean: the column that says how much each row counts.</summary>
    public string? Weight { get; init; }

    /// <summary>
    /// For a mean that is NULL where its weight is zero: the column that holds the ratio's numerator.
    /// </summary>
    public string? Numerator { get; init; }

    /// <summary>A page that requires one value of this column. Each value links to it.</summary>
    public string? Page { get; init; }
}

/// <summary>The view that a chart or figure reads, and the filters on its rows.</summary>
internal abstract record RowSource
{
    public required string View { get; init; }

    /// <summary>A slower view with the same columns, which is read when it has a filter that the other lacks.</summary>
    public string? FinerView { get; init; }

    public IReadOnlyDictionary<string, IReadOnlyList<string>>? Where { get; init; }

    public IReadOnlyDictionary<string, IReadOnlyList<string>>? WhereNot { get; init; }

    /// <summary>Keeps the rows in which each of these columns is no more than its number.</summary>
    public IReadOnlyDictionary<string, long>? UpTo { get; init; }

    /// <summary>Keeps the rows in which none of these columns is NULL.</summary>
    public IReadOnlyList<string> Known { get; init; } = [];
}

/// <summary>One number at the top of a page.</summary>
internal sealed record FigureDefinition : RowSource
{
    public required string Title { get; init; }

    public required string Column { get; init; }

    public Total Total { get; init; } = Total.Sum;
}

internal sealed record ChartDefinition : RowSource
{
    public required string Title { get; init; }

    public required ChartKind Kind { get; init; }

    public string? X { get; init; }

    public IReadOnlyList<string> Y { get; init; } = [];

    /// <summary>For the axis that several columns share. Like any title, it may name a column in braces.</summary>
    public string? YTitle { get; init; }

    public string? Series { get; init; }

    public string? Pick { get; init; }

    public string? Colour { get; init; }

    public string? Size { get; init; }

    /// <summary>For a forecast: a column that names special days, such as holidays, and is NULL on others.</summary>
    public string? Marks { get; init; }

    /// <summary>For a forecast: a column with the first day that is still to come.</summary>
    public string? AsOf { get; init; }

    /// <summary>For flows: the two zones, or the longitude and latitude of the start and then of the end.</summary>
    public IReadOnlyList<string> Ends { get; init; } = [];

    /// <summary>A column with how much of each x is held: the days of a month or year, or the hours of a day.</summary>
    public string? Held { get; init; }

    /// <summary>The view's rows are combined by the columns that have no total.</summary>
    public bool IsSummed { get; init; }

    /// <summary>Keeps the selection's rows in which each of these columns is no less than its number.</summary>
    public IReadOnlyDictionary<string, long>? AtLeast { get; init; }

    /// <summary>More columns, for the table and the hover text.</summary>
    public IReadOnlyList<string> Details { get; init; } = [];

    public IReadOnlyList<string> OrderBy { get; init; } = [];

    public int? Top { get; init; }

    public bool HasDiagonal { get; init; }

    public bool IsWide { get; init; }

    public AnswerDefinition? Answer { get; init; }

    public string? Note { get; init; }

    public string? Credit { get; init; }
}

/// <summary>
/// A sentence whose braces are filled from one of a chart's rows: the first, unless a column chooses.
/// </summary>
internal sealed record AnswerDefinition
{
    public required string Text { get; init; }

    public string? Highest { get; init; }

    public string? Lowest { get; init; }
}
