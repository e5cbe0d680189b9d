namespace Warehouse.Loader.Sources;

/// <summary>How a column of the staging table is filled. Its type is the table's.</summary>
internal sealed record ColumnDefinition(string Name)
{
    public IReadOnlyList<string> OtherNames { get; init; } = [];

    public bool IsRequired { get; init; }

    public double? Min { get; init; }

    public double? Max { get; init; }

    public string? Unit { get; init; }

    /// <summary>The column's unit in each system that the user may say a file is in.</summary>
    public IReadOnlyDictionary<string, string> UnitIn { get; init; } = new Dictionary<string, string>();

    public bool KeepsNa { get; init; }

    public bool IsHourly { get; init; }

    /// <summary>A number is a Unix time, and one before 1990 means that there is no time.</summary>
    public bool IsUnixTime { get; init; }

    /// <summary>A date may be written with no day, such as 2025-05, and is then the month's first day.</summary>
    public bool IsMonth { get; init; }

    /// <summary>The publisher writes a dash where it has no number, so a dash is NULL with no warning.</summary>
    public bool IsDashNull { get; init; }

    /// <summary>The row can do without this value, so n/a, #VALUE! and the like become NULL, with a warning.</summary>
    public bool IsNullIfBad { get; init; }
}
