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

    public IReadOnlyList<FigureDefinition> Figures { get; init; } = [];

    public required IReadOnlyList<ChartDefinition> Charts { get; init; }
}

internal sealed record ColumnDefinition
{
    public string? Title { get; init; }

    public ValueFormat? Format { get; init; }

    /// <summary>Words for values, in the order to show them.</summary>
    public IReadOnlyDictionary<string, string>? Labels { get; init; }

    public IReadOnlyDictionary<string, Colour>? Colours { get; init; }
}

/// <summary>The view that a chart or figure reads, and the filters on its rows.</summary>
internal abstract record RowSource
{
    public required string View { get; init; }

    public IReadOnlyDictionary<string, IReadOnlyList<string>>? Where { get; init; }

    public IReadOnlyDictionary<string, IReadOnlyList<string>>? WhereNot { get; init; }

    /// <summary>Keeps the rows in which each of these columns is no more than its number.</summary>
    public IReadOnlyDictionary<string, long>? UpTo { get; init; }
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
