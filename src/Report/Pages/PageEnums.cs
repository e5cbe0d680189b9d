namespace Warehouse.Report.Pages;

/// <summary>The values of a chart's "kind" in a page's file.</summary>
internal enum ChartKind
{
    Table,
    Bars,
    Stack,
    Ranking,
    Lines,
    Band,
    Points,
    Heatmap,
    Boxes,
    Map,
    Timeline,
    Forecast,
    Zones,
    Flows,
    Notice,
}

/// <summary>How a column's values are shown. Percent is out of 100, and Share is out of 1.</summary>
/// <remarks>Name shows a code name such as daily-sales as words.</remarks>
internal enum ValueFormat
{
    Text,
    Whole,
    Number,
    Percent,
    Share,
    Dollars,
    Hour,
    Month,
    Day,
    Time,
    Year,
    Name,
}

/// <summary>Okabe and Ito's palette, which readers with any common colour blindness can tell apart.</summary>
internal enum Colour
{
    Blue,
    Orange,
    Green,
    Red,
    Sky,
    Pink,
    Yellow,
    Grey,
}

/// <summary>How many values of a column become one.</summary>
internal enum Total
{
    Sum,
    Count,
    Min,
    Max,
    Mean,
    Distinct,
}
